import json
import os
from pathlib import Path

import pytest

from odmts_core.cli import main

LEGS = [["H1", "H2"], ["H2", "H3"], ["H3", "H1"], ["H3", "H4"], ["H4", "H3"]]


@pytest.fixture
def command(tmp_path):
    design = tmp_path / "design.json"
    design.write_text(json.dumps({"legs": LEGS}))
    return ["fleet", "--design", str(design)]


def test_json_holds_every_leg_and_the_assumptions(command, capsys):
    assert main([*command, "--json", "--bus-capacity", "1", "--set", "fare=2"]) == 0
    printed = capsys.readouterr()
    fleet = json.loads(printed.out)
    assert sorted(leg for line in fleet["lines"] for leg in line["legs"]) == LEGS
    assert fleet["buses"] == sum(line["buses"] for line in fleet["lines"])
    assert fleet["fare_revenue"] == pytest.approx(2 * fleet["riders"])
    assert fleet["lines"][0]["over_capacity"]
    assert "notice: Line 1 is over capacity" in printed.err


def test_the_summary_calls_shuttles_an_estimate(command, capsys):
    assert main(command) == 0
    summary = capsys.readouterr().out
    for words in ("2 lines", "Line 2: ", "Busiest leg", "an estimate", "÷", "cost per rider"):
        assert words in summary


def test_the_formula_shows_the_share_that_it_uses(command, capsys):
    main([*command, "--empty-running", "0.255"])
    assert "(1 − 25.5% empty running)" in capsys.readouterr().out


def test_a_design_made_under_other_settings_gets_a_notice(command, tmp_path, capsys):
    made = {"legs": LEGS, "scenario": {"headway_minutes": 10}}
    (tmp_path / "design.json").write_text(json.dumps(made))
    main(command)
    assert "other settings (headway_minutes)" in capsys.readouterr().err
    main([*command, "--set", "headway_minutes=10", "--set", "unit=km"])
    assert "other settings" not in capsys.readouterr().err


@pytest.mark.skipif(not Path("/dev/fd").is_dir(), reason="needs a path to a pipe")
@pytest.mark.parametrize("words", [["fleet"], ["export", "--to", "out.geojson"]], ids=str)
def test_a_design_may_come_through_a_pipe(words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    reading, writing = os.pipe()
    with os.fdopen(writing, "w") as pipe:
        json.dump({"legs": LEGS}, pipe)
    with os.fdopen(reading):
        assert main([*words, "--design", f"/dev/fd/{reading}"]) == 0


def test_a_bad_assumption_exits_2(command, capsys):
    assert main([*command, "--empty-running", "25"]) == 2
    assert "empty_running cannot be 25" in capsys.readouterr().err
