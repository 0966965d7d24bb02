"""A scenario: every setting of the model, checked and frozen."""

import copy
import json
import math
from collections.abc import Mapping
from functools import partial
from types import MappingProxyType
from typing import Any, Self

from odmts_core.model.geo import KM_PER_MILE
from odmts_core.model.settings import BY_CLASS, DISTANCE_POWER, SETTINGS, merged


class Scenario:
    """Settings by their documented names, as in `Scenario(theta=0.005, alpha={"high": 1.2})`.

    A setting that is left out takes its default, converted to `unit`. Bad values raise
    `InputError`.
    """

    theta: float
    shuttle_range: float
    subsidy: float
    alpha: Mapping[str, float]
    existing_share: Mapping[str, float]
    demand_scale: float
    shuttle_cost: float
    bus_cost: float
    car_cost: float
    headway_minutes: float
    horizon_hours: float
    unit: str
    detour: float
    speed: float
    unserved_penalty: float
    choice: str
    max_transfers: Mapping[str, int]
    fare: float
    count_car_trips: bool
    hub_shuttles: bool
    required_legs: tuple[tuple[str, str], ...]
    banned_legs: tuple[tuple[str, str], ...]
    budget: float | None
    currency: str
    _given: dict[str, Any]

    def __init__(self, /, **settings: Any) -> None:
        given = merged({}, settings)
        stretch = KM_PER_MILE if given.get("unit") == "km" else 1.0
        values: dict[str, Any] = {"_given": given}
        for name, (default, _) in SETTINGS.items():
            if name in BY_CLASS:
                values[name] = MappingProxyType(default | given.get(name, {}))
            elif name in DISTANCE_POWER:
                values[name] = given.get(name, default * stretch ** DISTANCE_POWER[name])
            else:
                values[name] = given.get(name, default)
        self.__dict__.update(values)

    def updated(self, changes: Mapping[str, Any]) -> Self:
        """A copy with `changes` laid over it. Keys may be dotted, and None unsets a value."""
        return type(self)(**merged(self._given, changes))

    def in_unit(self, unit: str) -> Self:
        """The same scenario with its distances and costs per distance restated in `unit`."""
        renamed = self.updated({"unit": unit})
        if renamed.unit == self.unit:
            return self
        stretch = KM_PER_MILE if renamed.unit == "km" else 1 / KM_PER_MILE
        return renamed.updated(
            {
                name: self._given[name] * stretch**power
                for name, power in DISTANCE_POWER.items()
                if name in self._given
            }
        )

    def given(self) -> dict[str, Any]:
        """Only the settings that were set, as opposed to left at their defaults."""
        return copy.deepcopy(self._given)

    def to_dict(self) -> dict[str, Any]:
        """Every setting as strict JSON values. `Scenario(**s.to_dict()) == s`."""
        values = {name: getattr(self, name) for name in SETTINGS}
        values |= {name: dict(values[name]) for name in BY_CLASS}
        for name in ("required_legs", "banned_legs"):
            values[name] = [list(leg) for leg in sorted(values[name])]
        if math.isinf(self.shuttle_range):
            values["shuttle_range"] = "inf"
        return values

    def key(self) -> str:
        """Text that is equal for two scenarios when they give the same results."""
        values = self.to_dict()
        del values["currency"]
        return json.dumps(values, sort_keys=True)

    def weigh(self, money: Any, seconds: Any) -> Any:
        """The model's W: money and time on one scale. Works on numbers and arrays."""
        return (1 - self.theta) * money + self.theta * seconds

    @property
    def departures(self) -> float:
        """The paper's n: buses that run each leg during the horizon, never rounded."""
        return self.horizon_hours * 60 / self.headway_minutes

    @property
    def wait_seconds(self) -> float:
        """The paper's S: the mean wait for a bus."""
        return self.headway_minutes * 30

    @property
    def value_of_time(self) -> float:
        """θ as money per hour."""
        return math.inf if self.theta == 1 else 3600 * self.theta / (1 - self.theta)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Scenario is frozen. Use scenario.updated({...}) for a copy.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(self.key())

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Scenario, **self._given), ()

    def __repr__(self) -> str:
        return f"Scenario({', '.join(f'{key}={value!r}' for key, value in self._given.items())})"
