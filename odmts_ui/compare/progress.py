"""Two solves under way, each with its gap and its best design so far."""

import streamlit as st

from odmts_core import palette, wording
from odmts_core.model.case import Case
from odmts_core.workspace.store import Workspace
from odmts_ui import maps, run_panels, window
from odmts_ui.compare.networks import around_hubs
from odmts_ui.shell import guard
from odmts_ui.text import md


@st.fragment(run_every=0.5)
@guard()
def progress(case: Case, run_ids: dict[str, str]) -> None:
    """`run_ids` are by name. The whole page is drawn again once both have ended."""
    runs = Workspace().find_runs(run_ids.values())
    if len(runs) < 2 or not any(run.active for run in runs.values()):
        st.rerun()
    colors = palette.FIRST, palette.SECOND
    for column, name, color in zip(st.columns(2), run_ids, colors, strict=True):
        run = runs[run_ids[name]]
        with column:
            st.markdown(f"**{md(name)}** &nbsp; {run_panels.status_badge(run)}")
            gap = "" if run.gap is None else f", gap {run_panels.gap_text(run.gap)}"
            done = 0.0 if run.gap is None else min(max(1 - run.gap, 0.0), 1.0)
            st.progress(done, wording.duration(run.elapsed) + gap)
            maps.show_map(
                [maps.rail(case), maps.legs(case, run.legs, color, "Best so far"), maps.hubs(case)],
                f"solving-{run.demand}",
                height=window.height_below(350),
                share=0.46,
                extent=around_hubs(case),
            )
    st.caption("The solves carry on if you leave this page.")
