from pathlib import Path

import pytest

import scancover


@pytest.fixture
def data():
    return Path(__file__).parents[3] / "data"


@pytest.fixture
def triangle():
    return scancover.Instance([[0, 0], [4, 0], [0, 3]], [[0, 1], [0, 2], [1, 2]], labels=["=A", "B", "C"])


@pytest.fixture
def hard():
    """No solver proves this one."""
    return scancover.generate.celestial(edges=800, seed=1)


@pytest.fixture
def fleet():
    return scancover.generate.walker(12, 3, altitude=5000, nearest=2, slew_rate=2, duration="10s", horizon="1h")
