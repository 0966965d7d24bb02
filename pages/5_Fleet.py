"""Fleet: the lines and vehicles that run the current design."""

from odmts_ui import run_panels
from odmts_ui.fleet.page import show_fleet
from odmts_ui.shell import page

with page("Fleet", "The lines, buses and shuttles that it takes to run this design."):
    if current := run_panels.current_design():
        show_fleet(*current)
