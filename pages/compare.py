from ocsviz.ui.router import open_screen
from ocsviz.ui.screens import compare

open_screen(compare.show)
