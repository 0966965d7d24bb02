"""A `--design` file with all that it says besides its legs. It is read once, as a pipe must be."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

from odmts_core.model.design import Legs
from odmts_core.model.settings import leg_list
from odmts_core.readers.design_files import load_design
from odmts_core.readers.documents import read_json
from odmts_core.readers.files import File

_REMEDY = "Give a JSON object with legs, such as solve --json prints."


@dataclass(frozen=True)
class DesignFile:
    path: str
    file: File
    document: Any

    @classmethod
    def read(cls, path: str) -> Self:
        file = File.at(path)
        return cls(path, file, read_json(file, _REMEDY))

    def legs(self) -> Legs:
        if isinstance(self.document, dict) and isinstance(self.document.get("legs"), list):
            with suppress(ValueError):
                return leg_list(self.document["legs"])
        return load_design(self.path)  # It forgives more, and says what it cannot.
