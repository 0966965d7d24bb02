"""Names beside places, each on the side where it covers the least."""

import html
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from odmts_core import palette
from odmts_ui.maps.icons import svg_url
from odmts_ui.maps.layer import Layer, Place, Sheet
from odmts_ui.maps.view import mercator

_LONGEST = 32
_CLEARANCE = 10
_TYPICAL_SPREAD_PIXELS = 320
_SHARP = {
    "parameters": {"blendColorSrcFactor": "one"},  # Or the white halo gets a grey rim.
    "texture_parameters": {"mipmapFilter": "none"},
}


def labels(places: Sequence[Place], names: Sequence[str], size: int = 13) -> Layer:
    """Each name is a picture, since deck.gl's own text cannot join or reorder letters."""
    if not places:
        return Layer()
    flat = mercator(places) * (1, -1)
    pixels = flat * _TYPICAL_SPREAD_PIXELS / max(np.ptp(flat, axis=0).max(), 1e-9)
    taken = [np.array([*spot, 16, 16]) for spot in pixels]
    height, rows = size + 8, []
    for place, spot, name in zip(places, pixels, map(_shortened, names), strict=True):
        width = size * sum(map(_ems, name))
        up, aside = _CLEARANCE + size / 2 + 1, _CLEARANCE + width / 2 + 2
        offsets = [(0, -up), (0, up), (aside, 0), (-aside, 0)]
        boxes = [np.array([*(spot + offset), width, size + 2]) for offset in offsets]
        side = int(np.argmin([_overlap(box, np.array(taken)) for box in boxes]))
        taken.append(boxes[side])
        icon = _picture(name, size, height, ("middle", "middle", "start", "end")[side])
        offset = [(0, -up), (0, up), (_CLEARANCE - 2, 0), (2 - _CLEARANCE, 0)][side]
        rows.append({"at": place, "icon": icon, "offset": offset})
    props = {"get_position": "at", "get_icon": "icon", "get_pixel_offset": "offset"}
    return Layer([Sheet("IconLayer", rows, props | {"get_size": height} | _SHARP)])


def _shortened(name: str) -> str:
    name = "".join(letter for letter in name if unicodedata.category(letter) != "Cc")
    return name if len(name) <= _LONGEST else name[: _LONGEST - 1] + "…"


def _ems(letter: str) -> float:
    return 1.0 if unicodedata.east_asian_width(letter) in "WF" else 0.56


def _overlap(box: np.ndarray, others: np.ndarray) -> float:
    """The area that a box (x, y, width, height) shares with others."""
    depth = (others[:, 2:] + box[2:]) / 2 - abs(others[:, :2] - box[:2])
    return float(depth.clip(0).prod(axis=1).sum())


def _picture(name: str, size: int, height: int, anchor: str) -> dict[str, Any]:
    """Drawn at twice the size, to stay sharp, and wide enough for the widest letters."""
    width = size * len(name) + 12
    x, pinned = {"start": (4, 0), "middle": (width / 2, width), "end": (width - 4, 2 * width)}[
        anchor
    ]
    text = (
        f'<text x="{x}" y="{size + 2}" text-anchor="{anchor}" font-size="{size}" font-weight="600" '
        f'font-family="Segoe UI, Helvetica, Arial, sans-serif" fill="{palette.INK}" stroke="white" '
        f'stroke-width="4" stroke-linejoin="round" paint-order="stroke">{html.escape(name)}</text>'
    )
    url = svg_url(text, 2 * width, 2 * height, f"0 0 {width} {height}")
    return {"url": url, "width": 2 * width, "height": 2 * height, "anchorX": pinned}
