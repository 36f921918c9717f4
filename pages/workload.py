from ocsviz.ui.router import open_screen
from ocsviz.ui.screens import workload

open_screen(workload.show)
