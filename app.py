"""The dashboard's entry, and its Start page. Run it with `odmts app`."""

from odmts_ui import session, start
from odmts_ui.shell import page

with page("Start", title="Design an on-demand multimodal transit system"):
    start.show(session.case())
