"""What someone who builds a method of their own needs."""

import inspect
import itertools
import json
import pickle
import pydoc
from xml.etree import ElementTree

import numpy as np
import pytest

import scancover
from scancover import InputError, InvalidSchedule, Metric, Refused, generate


@pytest.fixture
def fan():
    """Edges at 0, 90 and 300 degrees, and a heading of 180."""
    points = [[0, 0], [1, 0], [0, 1], [1, -(3**0.5)]]
    return scancover.Instance(points, [[0, 1], [0, 2], [0, 3]], headings=[[-1, 0], None, None, None])


def test_an_instance_gives_its_angles_and_cones(fan):
    assert fan.incident(0).tolist() == [0, 1, 2]
    assert fan.turns(0) == pytest.approx(np.array([[0, 90, 60], [90, 0, 150], [60, 150, 0]]))
    assert (fan.turn(0, np.int64(1), 2), fan.first_turn(0, 2), fan.first_turn(1, 0)) == pytest.approx((150, 120, 0))
    assert (fan.cone(0).start % 360, fan.cone(0).width, fan.lower_bound("te")) == pytest.approx((300, 150, 240))
    assert generate.random(5, dimension=3).cone(0) is None
    with pytest.raises(InputError, match="edge 1 does not touch point 1"):
        fan.turn(1, 0, 1)
    with pytest.raises(IndexError, match="no point -1"):
        fan.turns(-1)


@pytest.mark.parametrize("objective", ["makespan", "total-energy", "bottleneck-energy"])
def test_the_best_of_all_orders_is_the_optimum(objective):
    instance = generate.random(4, edges=6, seed=3)
    best = min(instance.value(order, objective) for order in itertools.permutations(range(6)))
    result = scancover.solve(instance, objective)
    assert best == pytest.approx(result.value, abs=1e-3)
    assert instance.times(result.order) == pytest.approx(result.times)


def test_an_order_is_a_schedule_as_a_dict_or_a_file(fan, tmp_path):
    (tmp_path / "order.json").write_text('{"order": [1, 0, 2]}')
    for given in [{"order": np.array([1, 0, 2])}, {"order": (1, 0, 2), "solver": "mine"}, tmp_path / "order.json"]:
        assert scancover.verify(fan, given).makespan == pytest.approx(240)
        assert scancover.as_result(fan, given).times == pytest.approx([180, 90, 240])
        assert scancover.solve(fan, start=given, time_limit=0).value == pytest.approx(240)
    for given in [{"order": [0, 0, 1]}, {"order": [0, 0, 1], "solver": "mine"}]:
        with pytest.raises(InvalidSchedule, match="edge 0 twice"):
            scancover.verify(fan, given)
    with pytest.raises(InputError, match="`times` or `order`"):
        scancover.verify(fan, {"oder": [0, 1, 2]})


def test_a_schedule_of_ones_own_becomes_a_result_that_claims_nothing_false(fan, tmp_path):
    claims = {"order": [0, 1, 2], "objective": "te", "value": 1, "lower_bound": 999, "status": "optimal"}
    result = scancover.as_result(fan, claims)
    assert (result.objective, result.status) == ("total-energy", "feasible")
    assert (result.value, result.lower_bound, result.gap) == pytest.approx((420, 240, 180 / 420))
    assert "total energy 420.000° (feasible, lower bound 240.000°, gap 42.86%)" in result.svg()
    assert scancover.as_result(fan, claims | {"lower_bound": 300}).lower_bound == 300
    assert scancover.as_result(fan, claims | {"lower_bound": 300}, "be").lower_bound == pytest.approx(240)
    result.write(tmp_path / "own.json")
    assert json.loads(scancover.read_result(fan, tmp_path / "own.json").to_json()) == json.loads(result.to_json())


def test_a_record_opens_as_a_result(data):
    instance = scancover.read(data / "suite/ladder/random-0030a.json")
    record = scancover.read_result(instance, data / "suite/ladder/records/random-0030a.total-energy.json")
    assert (record.status, round(record.value, 3)) == ("optimal", 1668.232)
    assert "(optimal)" in record.svg()


def test_a_result_cannot_be_changed_and_help_describes_it(triangle):
    result = scancover.solve(triangle)
    for name in ["value", "problem", "_file", "other"]:
        with pytest.raises(AttributeError, match="cannot be changed"):
            setattr(result, name, 0)
        with pytest.raises(AttributeError, match="cannot be changed"):
            delattr(result, name)
    result.statistics.clear()
    assert "work" in result.statistics and not result.times.flags.writeable and not result.order.flags.writeable
    manual = pydoc.render_doc(result, renderer=pydoc.plaintext)
    for name in [name for name in dir(result) if name[0] != "_"]:
        assert inspect.getdoc(getattr(scancover.Result, name)).splitlines()[0] in manual


def test_the_trace_closes_in_on_the_result(tmp_path):
    result = pickle.loads(pickle.dumps(scancover.solve(generate.celestial(edges=30, seed=1), threads=1)))
    trace = result.trace()
    assert list(trace.columns) == ["seconds", "value", "lower_bound", "source"]
    assert trace.seconds.is_monotonic_increasing and trace.lower_bound.round(6).is_monotonic_increasing
    assert trace.value.dropna().round(6).is_monotonic_decreasing and trace.value.max() > result.value + 1
    assert trace.iloc[-1].tolist()[1:] == [result.value, result.lower_bound, "end"]
    picture = result.plot_trace(tmp_path / "trace.svg")
    assert f"makespan {result.value:.3f}" in "".join(ElementTree.parse(tmp_path / "trace.svg").getroot().itertext())
    assert picture._repr_svg_() == (tmp_path / "trace.svg").read_text(encoding="utf-8")


def test_gap_and_trace_of_a_scenario_are_about_worth_until_that_is_proved(desk):
    result = scancover.solve(desk)
    assert result.trace().worth.iloc[-1] == 5 and result.gap < 1e-3 and "makespan" in result.plot_trace()
    open_ended = scancover.as_result(desk, json.loads(result.to_json()) | {"worth_bound": 8, "status": "feasible"})
    assert open_ended.gap == 3 / 8 and "worth 5.000" in open_ended.plot_trace()
    assert "(optimal)" in result.svg() and "(optimal)" not in open_ended.svg()


def test_models_are_exported_without_highs(triangle, fleet, tmp_path):
    for solver, name, word in [
        ("mip1", "a.lp", "Subject To"),
        ("MIP-2", "a.mps", "COLUMNS"),
        ("cp1", "a.cnf", "p cnf"),
    ]:
        scancover.export_model(triangle, tmp_path / name, solver, start={"order": [0, 2, 1]})
        assert word in (tmp_path / name).read_text()
    assert scancover.solvers()["cp2"].export_formats == ("cnf",)
    for problem, solver, cause in [(triangle, "cp1", "its formats: cnf"), (fleet, "mip1", "for instances")]:
        with pytest.raises(Refused, match=cause):
            scancover.export_model(problem, tmp_path / "b.lp", solver)


def test_a_planted_assignment_gives_an_optimal_cover():
    formula, true = generate.planted_formula(4, 2, seed=5)
    instance = generate.hardness(variables=4, clauses=2, seed=5)
    assert instance.fingerprint == generate.hardness(np.array(formula)).fingerprint
    result = scancover.as_result(instance, generate.hardness_cover(formula, true), "total-energy")
    assert result.is_lambda_cover and result.status == "optimal"
    assert not scancover.as_result(instance, {"order": range(len(instance.edges))}).is_lambda_cover
    for call, cause in [
        (lambda: generate.hardness([[1, 2], [0, 1]]), "clause 2: there is no variable 0"),
        (lambda: generate.hardness([[1, -2]]), "a variable of clause 1 is -2"),
        (lambda: generate.hardness(variables=3), "give a formula"),
        (lambda: generate.hardness_cover([[1, 2]], []), "the same value"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


def test_costs_from_angles_scale_the_optimum(fan, tmp_path):
    assert Metric.from_instance(fan).fingerprint == Metric.from_instance(fan, lambda _, angle: angle).fingerprint
    Metric.from_instance(fan, lambda _, angle: angle / 3).write(tmp_path / "costs.json")
    metric, steps = pickle.loads(pickle.dumps(Metric.read(tmp_path / "costs.json"))), []
    result = pickle.loads(pickle.dumps(metric.solve("te", start={"order": [0, 1, 2]}, progress=steps.append)))
    assert (result.status, result.order.tolist()) == ("optimal", [1, 0, 2])
    assert (steps[0].value, result.value, result.trace().value.max()) == pytest.approx((140, 80, 140))
    result.write(tmp_path / "best.json")
    for given in [result, result.times, tmp_path / "best.json"]:
        assert metric.verify(given).total_energy == pytest.approx(80)
    with pytest.raises(InvalidSchedule, match="ready for edge 0"):
        metric.verify([0, 100, 200])
    with pytest.warns(scancover.InputWarning, match="other costs"):
        metric.verify(scancover.solve(fan))


@pytest.mark.parametrize(
    ("edges", "turn", "error", "cause"),
    [
        ([[0, 1], [0, 2], [0, 3]], lambda v, e, f: (e - f) ** 2, InputError, "triangle inequality"),
        ([[0, 1], [0, 2]], lambda v, e, f: e, InputError, "forth and back"),
        ([[0, 1], [0, 2]], lambda v, e, f: np.nan, InputError, r"turn\(0, 0, 1\) gave nan"),
        ([[0, 1], [0, 2]], lambda v, e, f: None, TypeError, "must give a number"),
        ([[0, 1], [2, 2]], lambda v, e, f: 1, InputError, "two different vertices"),
        ([[0, "a"]], lambda v, e, f: 1, InputError, "edge 0 is"),
        ([[0, leaf] for leaf in range(1, 2000)], None, InputError, "pairs of edges"),
    ],
)
def test_costs_that_are_no_metric_are_refused(edges, turn, error, cause):
    with pytest.raises(error, match=cause):
        Metric(edges, turn)


def test_walker_takes_the_keywords_of_read_that_apply_to_it():
    read, walker = ([*inspect.signature(it).parameters.values()] for it in (scancover.read, generate.walker))
    for_files = {"path", "edges", "lonlat", "drop_unplaced", "encoding", "decimal_mark"}
    assert [it for it in read if it.name not in for_files] == walker[6:]
