import pytest


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    """No test may touch the user's own workspace."""
    monkeypatch.setenv("ODMTS_HOME", str(tmp_path / "odmts-home"))
