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
    twin: str = ""
    """A district across town with which this one exchanges many commuters."""
    has_transit: bool = True
    """If not, everyone who travels to or from it drives today."""


ALDER_FALLS = (
    District("Downtown", 0.0, 0.0, homes=14, jobs=28, income=-0.1),
    District("University", 1.8, 1.3, homes=9, jobs=8, income=0.0),
    District("Medical Center", -2.95, -0.2, homes=8, jobs=12, income=0.1, twin="Milltown"),
    District("Milltown", 2.95, -0.3, homes=14, jobs=7, income=-0.9),
    District("Northgate", 0.4, 2.95, homes=13, jobs=6, income=0.1),
    District("Airport", -0.6, -2.9, homes=7, jobs=12, income=-0.3, twin="Northgate"),
    District("Oak Hills", -1.9, 2.25, homes=11, jobs=6, income=0.7),
    District("Old Town", -1.3, -1.2, homes=8, jobs=3, income=-0.5),
    District("Lakeside", 5.4, 2.1, homes=8, jobs=0.5, income=1.0, has_transit=False),
    District("Research Park", 1.9, -2.3, homes=8, jobs=12, income=0.1, twin="Oak Hills"),
)

CEDAR_JUNCTION = (
    District("Union Station", 0.0, 0.0, homes=10, jobs=20, income=0.0, twin="West End"),
    District("West End", -4.6, -0.6, homes=10, jobs=3, income=-0.7),
    District("Eastbrook", 4.4, 0.6, homes=10, jobs=4, income=0.3),
    District("College Hill", -0.8, 2.9, homes=10, jobs=5, income=0.1),
    District("Ironworks", 0.9, -2.9, homes=6, jobs=18, income=-0.6, twin="College Hill"),
    District("Highland", 2.0, 2.3, homes=5, jobs=1, income=1.0),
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
