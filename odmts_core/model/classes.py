"""Income classes."""

from collections.abc import Iterable

PAPER_CLASSES = ("low", "middle", "high")
NO_CLASS = "all"
_SYNONYMS = {"medium": "middle", "mid": "middle"}


def class_name(text: object) -> str:
    """The one spelling of a class: trimmed, lower-cased, and `medium` read as `middle`."""
    name = " ".join(str(text).split()).lower()
    return _SYNONYMS.get(name, name)


def in_order(classes: Iterable[str]) -> list[str]:
    """Distinct classes from low to high income, then any others by name."""
    names = set(classes)
    return [name for name in PAPER_CLASSES if name in names] + sorted(names - set(PAPER_CLASSES))
