from odmts_ui import run_panels
from odmts_ui.riders import overview
from odmts_ui.shell import page

with page("Riders", "Who rides this network, who keeps driving, and why."):
    if current := run_panels.current_design():
        overview.show(*current)
