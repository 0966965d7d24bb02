"""Placing names beside points so that they hide as little as possible."""

import unicodedata
from collections.abc import Sequence

import numpy as np

from odmts_core.model.arrays import Floats

_SIDES = np.array([(0, -1), (1, 0), (-1, 0), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)])


def text_width(text: str, size: float) -> float:
    """An estimate for a bold sans-serif font, in the units of `size`."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return size * (wide + 0.6 * (len(text) - wide))


def place_labels(
    points: Floats, texts: Sequence[str], size: float, frame: Floats, avoid: Floats
) -> Floats:
    """[label, xy]: the centre of each text, which stays inside a frame of (width, height).

    Each in turn takes the side of its point where it covers the fewest labels, other points
    and `avoid` points, in that order of importance.
    """
    halves = np.array([(text_width(text, size) / 2, size * 0.6) for text in texts]).reshape(-1, 2)
    centres = np.zeros((len(texts), 2))
    clearance = size * np.where(_SIDES.all(axis=1, keepdims=True), 0.45, 0.8)
    for label, (point, half) in enumerate(zip(points, halves, strict=True)):
        options = np.clip(point + _SIDES * (half + clearance), half + 4, frame - half - 4)
        cost = (
            30 * _overlaps(options, centres[:label], half + halves[:label])
            + 20 * _overlaps(options, points, half + size * 0.35)
            + _overlaps(options, avoid, half + 3)
        )
        centres[label] = options[cost.argmin()]
    return centres


def _overlaps(options: Floats, others: Floats, reach: Floats) -> Floats:
    return (np.abs(options[:, None] - others[None]) < reach).all(axis=2).sum(axis=1)
