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


@pytest.fixture
def desk():
    """One dish, and three probes that ask for it. The best plan serves B and C, and is worth 5."""
    model = scancover.Model("2026-03-01T00:00:00Z", "30m", defaults={"settle": "1m"})
    model.add_node("Dish", groups="ground")
    for name, weight, window in [("A", 1, ("0m", "12m")), ("B", 3, ("5m", "15m")), ("=C", 2, ("20m", "30m"))]:
        model.add_node(name)
        model.add_link(name, "ground", name=f"{name} data", duration="10m", weight=weight, windows=[window])
    return model


@pytest.fixture
def passes():
    """Two satellites that ask for a pass in each of two stretches, at either of two dishes."""
    model = scancover.Model("2026-03-01", "6h")
    for index in range(2):
        orbit = {"EPOCH": "2026-03-01T00:00:00", "MEAN_MOTION": 14, "ECCENTRICITY": 0.001, "INCLINATION": 90}
        orbit |= {"RA_OF_ASC_NODE": 70 * index, "ARG_OF_PERICENTER": 0, "MEAN_ANOMALY": 100 * index, "BSTAR": 0}
        model.add_satellite(f"EO-{index}", orbit, slew_rate=3, frame="orbit")
        model.add_link(f"EO-{index}", "ground", name=f"EO-{index} data", duration="4m", max_duration="8m", every="3h")
    for name, latitude in [("North", 78), ("South", -72)]:
        model.add_station(name, latitude, 15, 500, axis_rates=(5, 3), min_elevation=5, groups="ground")
    return model
