"""Scenario files and `KEY=VALUE` changes."""

import json
import math
import tomllib
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from odmts_core.model.errors import InputError
from odmts_core.model.scenario import Scenario


def load_scenario(
    path: str | PathLike[str] | None = None,
    changes: Iterable[str] = (),
    base: Scenario | None = None,
) -> Scenario:
    scenario = base or Scenario()
    if path is not None:
        scenario = scenario.updated(tomllib.loads(Path(path).read_text("utf-8-sig")))
    for change in changes:
        key, equals, value = change.partition("=")
        if not equals:
            raise InputError(f"--set {change} has no value. Write KEY=VALUE, as in theta=0.005.")
        scenario = scenario.updated({key.strip(): parse_value(value)})
    return scenario


def parse_value(text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text.strip()


def scenario_toml(scenario: Scenario) -> str:
    """The settings that were set, as a scenario file. What is unset stays unset."""
    lines = []
    for name, value in scenario.given().items():
        if isinstance(value, dict):
            lines += [f"{name}.{_toml(entry)} = {_toml(value[entry])}" for entry in value]
        else:
            lines.append(f"{name} = {_toml(value)}")
    return "".join(f"{line}\n" for line in lines)


def _toml(value: Any) -> str:
    return "inf" if value == math.inf else json.dumps(value, ensure_ascii=False)
