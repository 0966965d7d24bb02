"""Choose a case, or make one from the planner's own files."""

from odmts_ui.data.page import show
from odmts_ui.shell import page

with page("Data", "The stops, trips and hubs that every design starts from."):
    show()
