import pytest
from matplotlib import pyplot


@pytest.fixture(autouse=True)
def _no_display():
    pyplot.switch_backend("agg")
