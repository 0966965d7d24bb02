"""Writes the committed samples again: `python -m sample_data.make_samples [FOLDER]`."""

import argparse
from pathlib import Path

import pandas as pd

from sample_data.city import make_city
from sample_data.districts import CEDAR_JUNCTION

_RAIL_MINUTES = {("H2", "H1"): 8, ("H1", "H3"): 8}
_RAIL_HEADWAY_MINUTES = 12


def write_case(folder: Path, stops: pd.DataFrame, trips: pd.DataFrame) -> None:
    """Save the tables of `make_city` as a case."""
    _write(folder / "stops.csv", stops.astype({"is_hub": int}))
    _write(folder / "trips.csv", trips)


def write_samples(folder: Path) -> None:
    """Alder Falls in `folder`, and Cedar Junction, which has a railway, in its `rail` folder."""
    write_case(folder, *make_city())
    write_case(folder / "rail", *make_city(hubs=6, stops=420, trips=900, plan=CEDAR_JUNCTION))
    both_ways = [
        (*ends, minutes, _RAIL_HEADWAY_MINUTES)
        for leg, minutes in _RAIL_MINUTES.items()
        for ends in (leg, leg[::-1])
    ]
    columns = ["origin", "destination", "time_min", "headway_min"]
    _write(folder / "rail" / "rail.csv", pd.DataFrame(both_ways, columns=columns))


def _write(path: Path, table: pd.DataFrame) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    table.to_csv(path, index=False, lineterminator="\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Write the synthetic samples.")
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent)
    write_samples(parser.parse_args().folder)
