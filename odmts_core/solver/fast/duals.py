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
    spare: Floats
    """[leg]: the reduced cost of a leg at z = 0, which can fall without lowering the bound."""
    to_beat: Floats
    """[market]: the price of its best route in the master."""
    tolls: Floats
    """[market, arc]: the price of riding."""
    cuts: Cuts
    cut_prices: Floats

    def lending(self, claims: Floats) -> Self:
        """Spend the legs' spare reduced costs on tolls, in proportion to [market, leg] claims.

        The master has no row for most pairs of market and leg, and so leaves them untolled.
        """
        total = claims.sum(axis=0)
        scale = np.minimum(self.spare / np.maximum(total, 1e-12), 1 + 1e-6)
        tolls, lent = self.tolls.copy(), total * scale
        tolls[:, : len(total)] += claims * scale
        return replace(self, tolls=tolls, legs=self.legs - lent, spare=self.spare - lent)
