"""Both methods on the reference scenarios, and the fast one on generated cities.

    python -m benchmarks.solver [NAME ...] [--paper-limit SECONDS]

Each solve runs in a fresh process, one at a time, and is timed by the `seconds` that it reports.
"""

import argparse
import json
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.measure import RefusedError, run_measured
from sample_data.city import make_city
from sample_data.make_samples import write_case

PUBLIC = Path(__file__).resolve().parents[2] / "shared"
Solved = dict[str, Any]


@dataclass(frozen=True)
class Target:
    text: str
    met: Callable[[Solved], bool]
    gigabytes: float = 1.0


def proven(seconds: float) -> Target:
    return Target(
        f"proven in {seconds:g} s", lambda s: s["status"] == "optimal" and s["seconds"] <= seconds
    )


TARGETS = {
    "base": proven(2),
    "share-10-existing": proven(10),
    "commutes": proven(4),
    "subsidy-75": proven(6),
    "theta-0.001": proven(6),
    "share-10": proven(8),
    "range-3": proven(12),
    "commutes-dense": proven(12),
    "published": proven(15),
    "subsidy-25": proven(20),
    "range-2": Target("gap under 1% in 60 s", lambda s: s["gap"] < 0.01),
    "share-10-range-2": Target("at most 20315.12 in 60 s", lambda s: s["objective"] <= 20315.12),
}
NEARBY = {
    "cases/ypsilanti": [
        ["shuttle_range=4"],
        ["shuttle_range=4", "subsidy=0.6"],
        ["subsidy=0"],
        ["shuttle_range=4", "existing_share={low=0.1,middle=0.1,high=0.1}"],
        ["theta=0.003", "subsidy=0.4"],
        ["theta=0.02", "shuttle_range=6", "alpha.high=1.2"],
        ['choice="time"', "alpha.middle=2", "alpha.high=1.5"],
        ["count_car_trips=true", "fare=2", "max_transfers.middle=2"],
    ],
    "cases/ann-arbor-commutes": [
        ["shuttle_range=4"],
        ["subsidy=0.75"],
        ["subsidy=0.4", "theta=0.008"],
        ["theta=0.003"],
        ["subsidy=0.1", "theta=0.005"],
        ["subsidy=0"],
    ],
}
NO_TARGET = Target("none", lambda _: True)
BIG_CITY = Target("a design and a bound in 60 s", lambda s: s["seconds"] <= 62, gigabytes=4)


@dataclass(frozen=True)
class Row:
    name: str
    arguments: list[str]
    target: Target
    best_known: float | None = None
    with_paper: bool = False


def rows(scratch: Path, wanted: Callable[[str], bool]) -> Iterator[Row]:
    def settings(changes: list[str]) -> list[str]:
        return [word for change in changes for word in ("--set", change)]

    if (PUBLIC / "references.json").exists():
        known = {
            each["name"]: each for each in json.loads((PUBLIC / "references.json").read_text())
        }
        for name in filter(wanted, TARGETS):
            each = known[name]
            arguments = [str(PUBLIC / each["case"]), "--demand", each["demand"]]
            yield Row(
                name, arguments + settings(each["set"]), TARGETS[name], each["objective"], True
            )
        for case, variants in NEARBY.items() if wanted("nearby") else ():
            for changes in variants:
                name = f"{Path(case).name}: {', '.join(changes)}"
                arguments = [str(PUBLIC / case), "--time-limit", "25", *settings(changes)]
                yield Row(name, arguments, proven(25))
    else:
        print(f"Skipping the public cases, which are not in {PUBLIC}.", file=sys.stderr)
    if wanted("sample"):
        yield Row("sample", [], proven(5), with_paper=True)
        yield Row("sample: shuttle_range=2", settings(["shuttle_range=2"]), NO_TARGET)
    if wanted("big-city"):
        write_case(scratch, *make_city(hubs=30, stops=3800, trips=100_000))
        yield Row("30 hubs, 100,000 trips", [str(scratch)], BIG_CITY)


def measure(arguments: list[str]) -> Solved | None:
    """A solve's JSON with its peak memory, or None if the method refuses the scenario."""
    try:
        return run_measured("solve", *arguments)
    except RefusedError as error:
        if "paper method" in str(error):
            return None
        raise


def outcome(solved: Solved | None) -> str:
    if solved is None:
        return "not its model"
    if solved["status"] == "optimal":
        return f"{solved['seconds']:.1f} s"
    return f"gap {solved['gap']:.2%} at {solved['seconds']:.0f} s"


def report(row: Row, paper_limit: float) -> list[str]:
    fast = measure(row.arguments)
    assert fast is not None
    best = min(fast["objective"], row.best_known or fast["objective"])
    early = min((m["upper_bound"] for m in fast["history"] if m["seconds"] <= 3), default=None)
    off = float("inf") if early is None else (early - best) / abs(best)
    met = row.target.met(fast) and not fast["gigabytes"] > row.target.gigabytes
    met &= row.best_known is None or (off <= 0.005 and fast["lower_bound"] <= best + 1e-5)
    paper = ""
    if row.with_paper and paper_limit:
        slow = measure([*row.arguments, "--method", "paper", "--time-limit", str(paper_limit)])
        paper = outcome(slow)
        if slow is not None:
            ratio = slow["seconds"] / fast["seconds"]
            if fast["status"] == "optimal":
                paper += f" ({'' if slow['status'] == 'optimal' else 'over '}{ratio:.0f}×)"
            met &= row.name != "share-10" or ratio >= 20
    verdict = "" if row.target is NO_TARGET else "yes" if met else "**no**"
    early_text = "" if row.best_known is None else f"{max(off, 0):.2%}"
    figures = f"{fast['objective']:.2f}", early_text, f"{fast['gigabytes']:.2f}"
    return [row.name, row.target.text, outcome(fast), paper, *figures, verdict]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="references, nearby, sample or big-city")
    parser.add_argument(
        "--paper-limit", type=float, default=30, help="0 leaves the paper method out"
    )
    options = parser.parse_args()
    print("| Scenario | Target | Fast | Paper | Objective | Off at 3 s | GB | Met |")
    print("|---" * 8 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for row in rows(Path(scratch), lambda name: not options.names or name in options.names):
            print("|", " | ".join(report(row, options.paper_limit)), "|", flush=True)


if __name__ == "__main__":
    main()
