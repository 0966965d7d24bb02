"""Design files: any JSON object with `legs`."""

import json
from os import PathLike
from pathlib import Path

from odmts_core.model.design import Legs
from odmts_core.model.settings import leg_list


def load_design(path: str | PathLike[str]) -> Legs:
    return leg_list(json.loads(Path(path).read_bytes())["legs"])
