"""Time each view of the Riders and Compare pages on the server, with saved designs at hand.

python -m benchmarks.rider_pages

The first draw of a page includes pricing its designs. The browser's own drawing is not timed.
"""

import logging
import os
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

from streamlit.testing.v1 import AppTest

from odmts_core.model.case import Case
from odmts_core.workspace.store import Workspace
from sample_data.city import make_city

TARGET_SECONDS = 1.0
APP = Path(__file__).resolve().parents[1] / "app.py"
CITIES = ({"trips": 1500}, {"hubs": 30, "stops": 3800, "trips": 100_000})
VIEWS = {
    ("4_Riders", "riders-tab"): ("Who switches", "Time and cost", "Follow one trip"),
    ("6_Compare", "compare-tab"): ("Side by side", "Overlay", "Who gains"),
}


def open_tab(size: dict[str, Any]) -> AppTest:
    """A tab on a synthetic city, with a ring of legs drawn each way round its hubs."""
    stops, trips = make_city(**size)
    case = Case("Benchmark", stops, trips.assign(status="", riders=trips["riders"].astype(float)))
    workspace, ring = Workspace(), [*case.hubs, case.hubs[0]]
    runs = [workspace.save_drawn(case, case.scenario, pairwise(way)) for way in (ring, ring[::-1])]
    state = {"case": workspace.save_case(case), "run": runs[0], "compare_mode": "saved"}
    workspace.put_document("tab:benchmark", state)
    app = AppTest.from_file(APP, default_timeout=120)
    app.query_params["tab"] = "benchmark"
    return app.run()


def draw(app: AppTest, key: str, view: str) -> float:
    app.session_state[key] = view
    began = time.perf_counter()
    app.run()
    seconds = time.perf_counter() - began
    if app.exception or app.error or not app.dataframe:
        raise RuntimeError(f"{view} did not draw.")
    return seconds


def main() -> int:
    logging.disable(logging.WARNING)  # Streamlit warns of every state set from outside a page.
    slowest = 0.0
    print("| Trips | View | First draw (s) | Again (s) |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["ODMTS_HOME"] = home
        for size in CITIES:
            app = open_tab(size)
            for (page, key), views in VIEWS.items():
                app.switch_page(f"pages/{page}.py")
                for view in views:
                    first, again = draw(app, key, view), draw(app, key, view)
                    slowest = max(slowest, first if size is CITIES[0] else again)
                    print(f"| {size['trips']:,} | {view} | {first:.2f} | {again:.2f} |")
    met = slowest <= TARGET_SECONDS
    print(
        f"\nTarget: {TARGET_SECONDS:g} s for a first draw of the small city and a second of the "
        f"large one, {'met' if met else 'missed'}."
    )
    return int(not met)


if __name__ == "__main__":
    raise SystemExit(main())
