"""A case from a folder or a zip."""

from os import PathLike
from pathlib import Path

import pandas as pd

from odmts_core.model.case import Case
from odmts_core.readers.case_archive import case_from_zip


def load_case(path: str | PathLike[str] | None = None) -> Case:
    name = None
    if path is None:
        from odmts_core.samples import DEFAULT_SAMPLE

        path = DEFAULT_SAMPLE
    folder = Path(path)
    if folder.is_file():
        return case_from_zip(folder.read_bytes())

    def read(name: str, *optional: str) -> pd.DataFrame:
        table = pd.read_csv(folder / f"{name}.csv", dtype=str, keep_default_na=False)
        return table.assign(**{column: "" for column in optional if column not in table})

    stops = read("stops", "name", "income_class").astype({"lat": float, "lon": float})
    stops["is_hub"] = stops["is_hub"].str.lower().isin(["1", "true"])
    stops = stops[["stop_id", "lat", "lon", "is_hub", "name", "income_class"]]
    trips = read("trips", "income_class", "status").astype({"riders": float})
    theirs = trips["destination"].map(stops.set_index("stop_id")["income_class"])
    trips["income_class"] = trips["income_class"].where(trips["income_class"] != "", theirs)
    trips["income_class"] = trips["income_class"].replace("", "all")
    trips = trips[trips["origin"] != trips["destination"]].reset_index(drop=True)
    rail = None
    if (folder / "rail.csv").exists():
        rail = read("rail").astype({"time_min": float, "headway_min": float})
    return Case(name or folder.resolve().name, stops, trips, None, rail)
