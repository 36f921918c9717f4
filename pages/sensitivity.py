from ocsviz.ui.app.router import open_screen

open_screen("sensitivity")
