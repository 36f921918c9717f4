from ocsviz.ui.router import open_screen
from ocsviz.ui.screens import conflicts

open_screen(conflicts.show)
