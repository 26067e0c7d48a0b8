import io
import pickle
import re
from datetime import datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pytest

import scancover
from scancover import InputError, InputWarning, Instance, Scenario, generate

POINTS, EDGES = [[0, 0], [4, 0], [0, 3]], [[0, 1], [0, 2], [1, 2]]


@pytest.mark.parametrize(
    "form",
    [
        np.array,
        lambda rows: np.asfortranarray(rows, dtype=np.float32),
        lambda rows: [np.array(row, dtype=np.uint8) for row in rows],
        lambda rows: (tuple(row) for row in rows),
        pd.DataFrame,
    ],
)
def test_every_kind_of_table_gives_the_same_instance(form):
    instance = Instance(form(POINTS), form(EDGES))
    assert instance == Instance(POINTS, EDGES)
    assert (instance.points.tolist(), instance.edges.tolist()) == (POINTS, EDGES)


@pytest.mark.parametrize(
    ("points", "edges", "error", "message"),
    [
        (POINTS, [[0, 3]], InputError, "edge 0 uses point 3"),
        (POINTS, [[0, 1], [0, -1]], InputError, "an end of edge 1 is -1"),
        (POINTS, [[0, 1.5]], InputError, "an end of edge 0 is 1.5"),
        (POINTS, [[0, 2**70]], InputError, "an end of edge 0 is"),
        (POINTS, [[0, 1, 2]], InputError, "two indices"),
        (POINTS, [[1, 1]], InputError, "loop"),
        (POINTS, ["01"], TypeError, "edge 0 is '01'"),
        ([[0, 0], [1]], [], InputError, "point 1 has 1 coordinates"),
        ([[0, 0], [1, np.nan]], [], InputError, "point 1 has a number that is not finite"),
        ([[0, 0], [1, 10**400]], [], InputError, "point 1 is"),
        ([[0, 0], ["1", 2]], [], TypeError, "point 1 is ['1', 2]"),
        (np.array([[1j, 0]]), [], TypeError, "point 0 is"),
        ([0, 1], [], TypeError, "point 0 is 0"),
        ({(0, 0): "a"}, [], TypeError, "not dict"),
        (None, [], TypeError, "points must be"),
    ],
)
def test_bad_numbers_are_named(points, edges, error, message):
    with pytest.raises(error, match=re.escape(message)):
        Instance(points, edges)


def test_an_empty_instance_is_solved():
    result = scancover.solve(Instance([], np.empty((0, 2))))
    assert (result.status, result.value, result.times.shape, len(result.plan()["time"])) == ("optimal", 0, (0,), 0)


def test_a_heading_makes_the_first_turn_count():
    instance = Instance([[0, 0], [1, 0]], [[0, 1]], headings=[[0, 1], None])
    assert instance.headings == ((0, 1), None)
    assert scancover.solve(instance).value == pytest.approx(90)


def test_arrays_cannot_be_changed(triangle):
    with pytest.raises(ValueError, match="read-only"):
        triangle.points[0, 0] = 1


def test_problems_survive_files_and_pickles(triangle, fleet, tmp_path):
    for problem in [Instance(POINTS, EDGES, name="corner"), fleet]:
        problem.write(tmp_path / "problem.json")
        assert scancover.read(tmp_path / "problem.json") == problem
    for problem in [triangle, fleet]:
        assert pickle.loads(pickle.dumps(problem)) == problem != Instance(POINTS, [])


def test_a_point_set_takes_its_edges_from_an_option_or_a_second_file():
    points = "id,x,y\na,0,0\nb,1,0\nc,0,5\n"
    assert len(scancover.read(io.StringIO(points)).edges) == 3
    assert scancover.read(io.StringIO(points), max_range=2).edges.tolist() == [[0, 1]]
    listed = scancover.read(io.BytesIO(points.encode()), edges=io.StringIO("source,target\nb,c\n"))
    assert (listed.edges.tolist(), listed.labels) == ([[1, 2]], ("a", "b", "c"))


def test_a_warning_points_at_the_caller_and_names_the_keyword(data):
    with pytest.warns(InputWarning, match="^drop_unplaced has no effect") as caught:
        scancover.read(data / "triangle.json", drop_unplaced=True)
    assert caught[0].filename == __file__


def test_bad_files_and_options_are_named(data, tmp_path):
    with pytest.raises(FileNotFoundError, match="missing"):
        scancover.read(tmp_path / "missing")
    (tmp_path / "bad.csv").write_text("x,y\n0,0\n1,oops\n")
    with pytest.raises(InputError, match=r"bad\.csv: line 3.*oops"):
        scancover.read(tmp_path / "bad.csv")
    with pytest.raises(InputError, match=": max_range does not apply"):
        scancover.read(data / "triangle.json", max_range=1)
    with pytest.raises(InputError, match="horizon is 'soon'"):
        scancover.read(data / "triangle.json", slew_rate=1, horizon="soon")
    with pytest.raises(TypeError, match="lonlat is 'no'"):
        scancover.read(data / "triangle.json", lonlat="no")


def test_a_slew_rate_makes_a_scenario(data):
    start = datetime(2026, 3, 1, 12, 30, 0, 250000, timezone(timedelta(hours=2)))
    scenario = generate.walker(
        6, 1, altitude=5000, at=start, slew_rate=1, horizon=timedelta(hours=2), stations=data / "stations.csv"
    )
    assert isinstance(scenario, Scenario)
    assert (scenario.start, scenario.horizon, len(scenario.labels)) == (start, 7200, 9)


def test_the_generators_give_the_instances_of_the_command(data):
    assert generate.celestial(edges=45, points=14, seed=1) == scancover.read(data / "celestial.json")
    iridium = generate.walker(phasing=2, inclination=86.4, altitude=780, pattern="star")
    assert iridium.fingerprint == scancover.read(data / "iridium-like.json").fingerprint
    assert generate.random(5, probability=1, dimension=3).points.shape == (5, 3)


@pytest.mark.parametrize(
    "call",
    [
        lambda: generate.random(10**12),
        lambda: generate.random(5, edges=3, probability=0.5),
        lambda: generate.celestial(3, edges=100),
        lambda: generate.walker(5, 0),
        lambda: generate.walker(pattern="ring"),
    ],
)
def test_impossible_requests_to_a_generator_are_errors(call):
    with pytest.raises(InputError):
        call()


def test_every_flag_of_a_job_reaches_the_scenario(data):
    satellites = {"terminals": 2, "field": 70, "axis_rates": (4, 2), "acceleration": 1, "frame": "orbit"}
    stations = {"terminals": 3, "axis_rates": np.array([5, 3]), "acceleration": 2, "settle": timedelta(seconds=20)}
    scenario = generate.walker(
        2,
        1,
        stations=pd.read_csv(data / "stations.csv"),
        ground_only=True,
        every="95m",
        duration="4m",
        max_duration=pd.Timedelta("8min"),
        step=5,
        **satellites,
        **{f"station_{key}": value for key, value in stations.items()},
    )
    model = scancover.Model.from_scenario(scenario)
    first, north, link = model.nodes[0], model.node("North"), model.links[0]
    assert (len(first.terminals), first.field, first.axis_rates, first.acceleration) == (2, 70, [4, 2], 1)
    assert (north.terminals, north.axis_rates, north.acceleration, north.settle) == (3, [5, 3], 2, 20)
    assert (len(model.links), link.ends[1], link.every, link.max_duration, model.step) == (2, "ground", 5700, 480, 5)
    requests = pd.DataFrame({"from": [first.name], "to": [["North", "South"]], "weight": 3})
    asked = generate.walker(2, 1, slew_rate=1, stations=data / "stations.csv", requests=requests)
    assert [(it.ends[1], it.weight) for it in scancover.Model.from_scenario(asked).links] == [(["North", "South"], 3)]
    with pytest.raises(TypeError, match="axis_rates is 5"):
        generate.walker(axis_rates=5)
