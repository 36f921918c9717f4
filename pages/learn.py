from ocsviz.ui.router import open_screen
from ocsviz.ui.screens import learn

open_screen(learn.show)
