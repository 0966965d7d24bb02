"""The Data page, one step at a time."""

from odmts_ui.data import cases, files, hubs
from odmts_ui.data.state import Step, work

_STEPS = {Step.CASES: cases.show, Step.FILES: files.show, Step.HUBS: hubs.show}


def show() -> None:
    _STEPS[work().step]()
