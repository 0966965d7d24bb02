import json
import sys

import pytest

from odmts_core.cli import main

FIGURES = {
    "legs",
    "objective",
    "investment",
    "agency_shuttle_cost",
    "rider_seconds",
    "adopters",
    "unserved_riders",
    "unservable_riders",
}
PROOF = {"lower_bound", "gap", "status", "seconds", "history"}


@pytest.fixture
def town(tmp_path):
    (tmp_path / "stops.csv").write_text(
        "stop_id,lat,lon,is_hub,name\nA,0,0,1,Quay\nB,0,0.1,1,東京\nc,0,0.11,0,\n", encoding="utf-8"
    )
    (tmp_path / "trips.csv").write_text(
        "origin,destination,riders,income_class\nA,c,8,middle\nc,c,1,low\n"
    )
    return str(tmp_path)


def test_a_solve_prints_json_that_evaluate_takes_as_a_design(town, tmp_path, capsys):
    assert main(["solve", town, "--set", "theta=0.005", "--json"]) == 0
    printed = capsys.readouterr()
    solved = json.loads(printed.out)
    assert solved.keys() >= FIGURES | PROOF
    assert (solved["status"], solved["legs"]) == ("optimal", [["A", "B"], ["B", "A"]])
    assert printed.err.startswith("notice:") and "\r" not in printed.err

    design = tmp_path / "design.json"
    design.write_text(printed.out)
    assert main(["evaluate", town, "--design", str(design), "--set", "theta=0.005", "--json"]) == 0
    evaluated = json.loads(capsys.readouterr().out)
    assert evaluated == {key: solved[key] for key in evaluated}
    assert evaluated.keys() >= FIGURES and not PROOF & evaluated.keys()


def test_without_json_there_is_a_summary_and_on_a_terminal_a_bar(town, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(["solve", town, "--method", "paper", "--no-pareto", "--demand", "existing"]) == 0
    printed = capsys.readouterr()
    assert printed.out.startswith("Proven optimal")
    assert "Quay → 東京  6 riders" in printed.out
    assert "\r[" in printed.err and "gap" in printed.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--set", "thta=1"], "Did you mean theta?"),
        (["--set", "subsidy=2"], "from 0 to 1"),
        (["--set", 'required_legs=[["A","B"]]', "--set", "budget=1"], "cannot pay"),
        (["--set", "fare=1", "--method", "paper"], "fare"),
        (["--time-limit", "-1"], "time limit"),
    ],
)
def test_bad_input_exits_2_with_a_message(town, capsys, arguments, message):
    assert main(["solve", town, *arguments]) == 2
    printed = capsys.readouterr()
    assert message in printed.err and not printed.out
