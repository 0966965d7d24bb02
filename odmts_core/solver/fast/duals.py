"""The master's prices, at which routes are judged."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from odmts_core.model.arrays import Floats
from odmts_core.solver.fast.consistency_cuts import Cuts


@dataclass(frozen=True, eq=False)
class Duals:
    legs: Floats
    """[leg]: reduced costs."""
    to_beat: Floats
    """[market]: the price of its best route in the master."""
    tolls: Floats
    """[market, arc]: the price of riding."""
    cuts: Cuts
    cut_prices: Floats

    def lending(self, claims: Floats) -> Self:
        """Spend the legs' spare reduced costs on tolls, in proportion to [market, leg] claims.

        The master has no row for most pairs of market and leg, and so leaves them untolled. A leg
        with something to spare is at its lower bound, so the dual objective stays the same.
        """
        total = claims.sum(axis=0)
        scale = np.minimum(self.legs.clip(0) / np.maximum(total, 1e-12), 1 + 1e-6)
        tolls = self.tolls.copy()
        tolls[:, : len(total)] += claims * scale
        return replace(self, tolls=tolls, legs=self.legs - total * scale)
