from ocsviz.ui.router import open_screen
from ocsviz.ui.screens import sensitivity

open_screen(sensitivity.show)
