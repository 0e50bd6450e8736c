import pytest

from aps_geometry.solvers.search import engines


@pytest.fixture
def use_engine(monkeypatch):
    """Force the "plain" or the "compiled" search, whatever the size of the game."""

    def use(name):
        monkeypatch.setattr(engines, "_is_small", lambda component: name == "plain")

    return use


@pytest.fixture(params=["plain", "compiled"])
def engine(request, use_engine):
    use_engine(request.param)
