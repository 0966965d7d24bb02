"""The page: a question, the controls that ask it, and the sweep that answers it."""

from collections.abc import Callable

import streamlit as st

from odmts_core import wording
from odmts_core.analysis.sweep import delete_sweep, read_sweep, saved_sweeps, start_sweep
from odmts_core.analysis.sweep_plan import SweepPlan
from odmts_core.analysis.sweep_wording import plan_text
from odmts_core.model.case import Case
from odmts_core.model.demand import Demand
from odmts_core.model.scenario import Scenario
from odmts_core.workspace.naming import default_name
from odmts_core.workspace.store import Workspace
from odmts_core.workspace.worker import warm_up
from odmts_ui import panels, session
from odmts_ui.shell import guard
from odmts_ui.text import md
from odmts_ui.what_if import forms
from odmts_ui.what_if.results import show_results

SETTINGS, BUDGET, STRESS = "Vary settings", "Budget", "Stress test"
_QUESTIONS: dict[str, tuple[Callable[[Case, Scenario], SweepPlan | None], str]] = {
    SETTINGS: (
        forms.settings_form,
        "Solves the network at each value, and shows which legs stay open throughout. "
        "Those are the safe investments.",
    ),
    BUDGET: (
        forms.budget_form,
        "Finds the best network for each budget, and shows what each further step buys.",
    ),
    STRESS: (
        forms.stress_form,
        "Holds one design fixed while drivers' tolerance and today's ridership vary, and shows "
        "how far it falls behind the best design for each.",
    ),
}
_QUESTION = "what-if:question"


def show() -> None:
    case = session.case()
    with st.container(horizontal=True, vertical_alignment="center"):
        question = _question()
        st.space("stretch")
        earlier = st.container(width="content")
    form, promise = _QUESTIONS[question]
    with st.container(border=True, gap="xsmall"):
        plan = form(case, session.scenario())
        if plan is not None:
            _run_button(case, plan, question)
    saved = {
        sweep_id: each
        for sweep_id, each in saved_sweeps(Workspace(), case).items()
        if _question_of(each) == question
    }
    current = session.recall(f"what-if:{question}")
    with earlier:
        _saved_list(case, saved, question)
    sweep = read_sweep(Workspace(), current) if current in saved else None
    if sweep is not None:
        show_results(sweep)
    elif plan is not None:
        panels.empty_state("Choose a range and press Run", promise)
        warm_up()


def _question() -> str:
    st.session_state[_QUESTION] = session.recall(_QUESTION, SETTINGS)
    st.segmented_control(
        "Question",
        list(_QUESTIONS),
        key=_QUESTION,
        required=True,
        on_change=lambda: session.remember(**{_QUESTION: st.session_state[_QUESTION]}),
        label_visibility="collapsed",
    )
    return st.session_state[_QUESTION]


def _question_of(plan: SweepPlan) -> str:
    if plan.held is not None:
        return STRESS
    return BUDGET if plan.keys == ("budget",) else SETTINGS


def _run_button(case: Case, plan: SweepPlan, question: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        pressed = st.button("Run", type="primary", icon=":material/play_arrow:")
        source = "the design's own" if question == STRESS else "those on the Design page"
        st.caption(
            f"{wording.counted(len(plan.grid()), 'solve')} of at most "
            f"{wording.duration(plan.options.time_limit)} each. The other settings are {source}."
        )
    if pressed:
        with guard():
            sweep_id = start_sweep(Workspace(), case, plan, origin=session.tab_id())
            asked = _question_of(plan)
            session.remember(**{_QUESTION: asked, f"what-if:{asked}": sweep_id})
            st.rerun()


def _saved_list(case: Case, saved: dict[str, SweepPlan], question: str) -> None:
    """Every sweep on this case, whether from another tab, last week or the command line."""
    with st.popover(f"Saved ({len(saved)})", icon=":material/history:", disabled=not saved):
        for sweep_id, plan in saved.items():
            basis = plan.held_name or default_name(case, plan.scenario, Demand(plan.options.demand))
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button(
                    f"{md(plan_text(plan))} · {md(basis)}",
                    key=f"what-if:show:{sweep_id}",
                    on_click=session.remember,
                    kwargs={f"what-if:{question}": sweep_id},
                    width="stretch",
                )
                if st.button("Delete", key=f"what-if:delete:{sweep_id}", type="tertiary"):
                    delete_sweep(Workspace(), sweep_id)
                    st.rerun()
