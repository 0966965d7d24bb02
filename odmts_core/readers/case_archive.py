"""A case as one zip."""

import io
import json
import tomllib
import zipfile

import pandas as pd

from odmts_core.model.case import Case
from odmts_core.model.scenario import Scenario
from odmts_core.readers.scenario_files import scenario_toml

TABLES = ("stops", "trips", "travel", "rail")
NUMBERS = ("lat", "lon", "riders", "distance_km", "time_s", "time_min", "headway_min")


def case_to_zip(case: Case) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in TABLES:
            if (table := getattr(case, name)) is not None:
                archive.writestr(f"{name}.csv", table.to_csv(index=False))
        archive.writestr("scenario.toml", scenario_toml(case.scenario))
        about = {"format": 1, "name": case.name, "sources": case.sources}
        archive.writestr("case.json", json.dumps(about))
    return buffer.getvalue()


def case_from_zip(data: bytes) -> Case:
    archive = zipfile.ZipFile(io.BytesIO(data))
    tables = {}
    for name in TABLES:
        if f"{name}.csv" in archive.namelist():
            table = pd.read_csv(archive.open(f"{name}.csv"), dtype=str, keep_default_na=False)
            tables[name] = table.astype({column: float for column in NUMBERS if column in table})
    tables["stops"]["is_hub"] = tables["stops"]["is_hub"] == "True"
    about = json.loads(archive.read("case.json"))
    scenario = Scenario(**tomllib.loads(archive.read("scenario.toml").decode()))
    return Case(about["name"], **tables, scenario=scenario, sources=tuple(about["sources"]))
