"""Results on standard output; notices and progress on standard error."""

import json
import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

_BAR_WIDTH = 20


def notify(notices: Iterable[str]) -> None:
    for notice in notices:
        print(f"notice: {notice}", file=sys.stderr)


def print_json(result: Mapping[str, Any]) -> None:
    print(json.dumps(result, allow_nan=False))


def print_facts(facts: Sequence[tuple[str, str]]) -> None:
    """Labels and values in two columns."""
    width = max(len(label) for label, _ in facts)
    for label, value in facts:
        print(f"{label:<{width}}  {value}")


@contextmanager
def progress_bar() -> Iterator[Callable[[float, str], None]]:
    """Gives a function of (share done, text) that draws on a terminal and nowhere else."""
    on_terminal = sys.stderr.isatty()
    columns = shutil.get_terminal_size().columns - 1

    def draw(done: float, text: str) -> None:
        if on_terminal:
            filled = round(_BAR_WIDTH * min(max(done, 0.0), 1.0))
            line = f"[{'#' * filled:-<{_BAR_WIDTH}}] {text}"
            print(f"\r{line:<{columns}.{columns}}", end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        if on_terminal:
            print(f"\r{'':<{columns}}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def cancel_on_interrupt() -> Iterator[Callable[[], bool]]:
    """Gives a `cancel` function that Ctrl-C turns true, so that the best result still prints.

    A second Ctrl-C stops at once.
    """
    asked = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield asked.is_set
        return

    def interrupt(*_: object) -> None:
        if asked.is_set():
            raise KeyboardInterrupt
        asked.set()

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, before)
