"""The plans of the synthetic cities: one district around each hub."""

import math
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class District:
    name: str
    east: float
    """Miles from the centre, like `north`."""
    north: float
    homes: float
    """Relative to the other districts, like `jobs`."""
    jobs: float
    income: float
    """From −1, the poorest, to 1, the richest."""


ALDER_FALLS = (
    District("Downtown", 0.0, 0.0, homes=8, jobs=16, income=0.0),
    District("University", 1.5, 1.2, homes=5, jobs=9, income=-0.2),
    District("Medical Center", -3.2, 0.9, homes=9, jobs=22, income=0.1),
    District("Milltown", 3.5, -0.9, homes=22, jobs=13, income=-0.9),
    District("Northgate", -0.5, 3.3, homes=15, jobs=9, income=0.1),
    District("Airport Park", 0.6, -3.4, homes=9, jobs=15, income=-0.1),
    District("Oak Hills", -3.3, 3.1, homes=7, jobs=2, income=1.0),
    District("Westfield", -2.4, -1.9, homes=8, jobs=4, income=0.2),
    District("Lakeside", 3.6, 2.6, homes=7, jobs=2, income=0.9),
    District("Foundry Row", 3.1, -3.1, homes=7, jobs=4, income=-0.8),
)

CEDAR_JUNCTION = (
    District("Union Station", 0.0, 0.0, homes=10, jobs=30, income=0.0),
    District("West End", -4.6, -0.6, homes=16, jobs=8, income=-0.7),
    District("Eastbrook", 4.4, 1.0, homes=14, jobs=8, income=0.3),
    District("College Hill", -0.8, 3.6, homes=18, jobs=20, income=0.1),
    District("South Works", 0.9, -3.5, homes=20, jobs=18, income=-0.6),
    District("Highland", 2.9, 3.6, homes=7, jobs=2, income=1.0),
)

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
_MILES_APART = 1.55


def grown(plan: tuple[District, ...], count: int, random: np.random.RandomState) -> list[District]:
    """The first `count` districts of a plan, with suburbs on a spiral once it runs out."""
    districts = list(plan[:count])
    for number in range(len(districts) + 1, count + 1):
        radius, angle = _MILES_APART * math.sqrt(number + 2), number * _GOLDEN_ANGLE
        homes, jobs, income = random.uniform([4, 1, -1], [14, 7, 1])
        east, north = radius * math.cos(angle), radius * math.sin(angle)
        districts.append(District(f"Suburb {number}", east, north, homes, jobs, income))
    return districts
