"""Time a sketch, and each view of the Riders and Compare pages, on the server.

python -m benchmarks.pages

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

from odmts_core import load_case
from odmts_core.model.case import Case
from odmts_core.workspace.store import Workspace
from sample_data.city import make_city

TARGET_SECONDS, SKETCH_SECONDS = 1.0, 0.5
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


def slowest_sketch() -> float:
    """The longest that the Sketch page takes to open or close a leg of the sample."""
    app = AppTest.from_file(APP, default_timeout=120).run()
    app.switch_page("pages/3_Sketch.py").run()
    for run in Workspace().runs(auxiliary=True):  # The page solves for the optimum.
        Workspace().wait(run.id)
    hubs, slowest = load_case().hubs, 0.0
    app.run().selectbox[0].set_value(hubs[0]).run()
    for hub in hubs[1:]:
        app.selectbox[1].set_value(hub).run()
        before = [figure.value for figure in app.metric]
        button = next(each for each in app.button if each.label in ("Open leg", "Close leg"))
        began = time.perf_counter()
        button.click().run()
        slowest = max(slowest, time.perf_counter() - began)
        if app.exception or [figure.value for figure in app.metric] == before:
            raise RuntimeError("The sketch did not change.")
    return slowest


def main() -> int:
    logging.disable(logging.WARNING)  # Streamlit warns of every state set from outside a page.
    slowest = 0.0
    print("| Trips | View | First draw (s) | Again (s) |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["ODMTS_HOME"] = home
        sketching = slowest_sketch()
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
    quick = sketching <= SKETCH_SECONDS
    print(
        f"A sketch: {sketching:.2f} s. Target: {SKETCH_SECONDS} s, {'met' if quick else 'missed'}."
    )
    return int(not (met and quick))


if __name__ == "__main__":
    raise SystemExit(main())
