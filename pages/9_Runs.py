"""Every saved solve and sketch."""

from odmts_ui.runs.page import show
from odmts_ui.shell import page

with page("Runs", "Everything you have solved or drawn, ready to reopen or pass on."):
    show()
