import pytest

from odmts_core.solver.fast.search import Search


@pytest.fixture
def no_search(monkeypatch):
    """On a tiny case the search finds the optimum at once, which would hide a bound too high."""
    monkeypatch.setattr(Search, "_search", lambda self: None)
