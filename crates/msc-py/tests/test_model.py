import copy
import io
import json
import pickle
import re
from datetime import datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pytest

import scancover
from scancover import InputError, InvalidSchedule, Model, Option, Terminal, verify

START = datetime(2026, 3, 1, tzinfo=timezone.utc)


def at(minutes):
    return START + timedelta(minutes=minutes)


def test_the_scans_and_what_is_left_out_come_back_by_name(desk):
    result = desk.solve()
    assert (result.status, result.worth, result.worth_bound) == ("optimal", 5, pytest.approx(5, abs=0.001))
    scans = result.scans()
    assert scans[["link", "from", "to", "start", "end", "worth"]].to_numpy().tolist() == [
        ["B data", "B", "Dish", at(5), at(15), 3],
        ["=C data", "=C", "Dish", at(20), at(30), 2],
    ]
    assert result.unserved()[["link", "cause"]].to_numpy().tolist() == [["A data", "no-room"]]
    assert result.times.tolist() == pytest.approx([np.nan, 300, 1200], nan_ok=True)
    assert set(result.plan()["link_name"]) == {"B data", "=C data"}
    assert verify(desk, result).worth == 5


def test_a_model_is_changed_and_solved_again(desk):
    before = desk.scenario()
    desk.link("A data").weight = 10
    assert desk.solve().worth == 12
    desk.node("Dish").terminals = 2
    assert desk.solve().worth == 15
    desk.node("Dish").terminals = [Terminal()] * 2
    desk.add_outage("Dish", at(8), at(9), terminal=1)
    assert desk.solve().worth == 12
    desk.add_outage("=C", "25m", at(26))
    unserved = desk.solve().unserved().set_index("link")
    assert unserved.loc["=C data", ["cause", "condition"]].tolist() == ["never-usable", "outage"]
    desk.remove_link("A data")
    assert (desk.solve().worth, scancover.solve(before).worth) == (3, 5)


def test_a_plan_of_another_model_is_rejected_by_name(desk):
    result = desk.solve()
    desk.add_outage("Dish", at(6), at(7))
    with pytest.warns(scancover.InputWarning, match="another problem"), pytest.raises(InvalidSchedule, match="B data"):
        verify(desk.scenario(), result)


def test_frames_without_rows_keep_their_columns(desk):
    full = desk.solve().scans()
    desk.links.clear()
    empty = desk.solve()
    assert (empty.scans().columns.tolist(), len(empty.scans()), len(empty.unserved())) == (full.columns.tolist(), 0, 0)
    assert empty.scans()["start"].dt.tz is not None


def test_the_scans_of_an_instance_are_a_frame_too(triangle):
    result = scancover.solve(triangle)
    assert result.scans()["start"].tolist() == sorted(result.times)
    assert result.scans().set_index("link").loc["1", ["from", "to"]].tolist() == ["=A", "C"]


@pytest.mark.parametrize(
    "moment",
    [
        np.int64(600),
        "10m",
        timedelta(minutes=10),
        pd.Timedelta("10min"),
        np.timedelta64(600 * 10**9, "ns"),
        at(10).replace(tzinfo=None),
        at(10).astimezone(timezone(timedelta(hours=-5))),
        pd.Timestamp(at(10)),
        np.datetime64("2026-03-01T00:10", "ns"),
        "2026-03-01T01:10:00+01:00",
    ],
    ids=repr,
)
def test_a_moment_may_be_given_in_any_form(desk, moment):
    desk.link("A data").after = moment
    desk.link("A data").windows = pd.DataFrame({"from": [moment], "until": [at(30)]})
    link = json.loads(desk.scenario().to_json())["links"][0]
    assert (link["after"], link["windows"]) == (600, [[600, 1800]])


def test_removing_a_node_takes_it_out_of_ends_and_options(desk):
    spare = desk.add_node("Spare", groups=["ground"])
    either = desk.add_link(["A", "B"], spare, name="either")
    choice = desk.add_link(name="choice", options=[Option(ends=("A", "Dish")), {"ends": ("B", spare), "weight": 2}])
    assert [link.name for link in desk.remove_node("A")] == ["A data"]
    assert (either.ends, [option.weight for option in choice.options]) == ((["B"], spare), [2])
    assert desk.remove_node("Dish") == []
    assert set(desk.solve().scans()["to"]) == {"Spare"}
    assert (len(desk.remove_node(spare)), desk.links) == (4, [])


def test_every_key_survives_a_round_trip(passes, fleet, data):
    north = passes.node("North")
    north.terminals = [Terminal(bands=["S", "X"], off=[(60, 120)]), Terminal(acceleration=1, mask=[(0, 5), (180, 9)])]
    passes.add_link("EO-0", north, setup=(5, "1m"), options=[{"band": "S"}, {"band": "X", "weight": 2}])
    passes.step = "2s"
    files = [path for path in data.glob("**/*.json") if '"scenario"' in path.read_text()[:50]]
    for scenario in [passes.scenario(), fleet, *map(scancover.read, files)]:
        assert Model.from_scenario(scenario).scenario().to_json() == scenario.to_json()
    for again in [copy.deepcopy(passes), pickle.loads(pickle.dumps(passes))]:
        assert again.scenario() == passes.scenario()


def test_links_follow_their_nodes_when_those_are_removed_or_reordered(fleet):
    def pairs(scenario):
        return [{scenario.labels[a], scenario.labels[b]} for a, b in scenario.links]

    model = Model.from_scenario(fleet)
    model.remove_node(fleet.labels[0])
    model.nodes.reverse()
    assert pairs(model.scenario()) == [pair for pair in pairs(fleet) if fleet.labels[0] not in pair]


@pytest.mark.parametrize(
    ("mistake", "error", "message"),
    [
        (lambda it: it.add_node("D", slewrate=1), TypeError, "no 'slewrate'; did you mean 'slew_rate'?"),
        (lambda it: setattr(it.link("A data"), "wieght", 2), AttributeError, "did you mean 'weight'?"),
        (lambda it: it.node("dish"), InputError, "did you mean 'Dish'?"),
        (lambda it: it.add_node("Dish"), InputError, "already has a node 'Dish'"),
        (lambda it: it.add_link("A", "grund", name="D"), InputError, "link('D').ends"),
        (lambda it: it.add_link("A", "grund"), InputError, '"ground"'),
        (lambda it: it.add_link("A", Model().add_node("D")), InputError, "links[3].ends[1]: the node 'D' is not in"),
        (lambda it: it.add_link("A", "B", duration="soon"), InputError, "links[3].duration is 'soon'"),
        (lambda it: it.add_link("A", "B", weight=np.nan), InputError, "links[3].weight is nan"),
        (lambda it: it.add_link("A", "B", weight=object()), TypeError, "links[3].weight is <object"),
        (lambda it: it.add_link("A", "B", weight="high"), InputError, "links[3].weight: invalid type"),
        (lambda it: it.add_link("A", "B", after=pd.NaT), InputError, "links[3].after"),
        (lambda it: it.add_link(0, "B"), TypeError, "links[3].ends[0] is 0, but must be a node"),
        (lambda it: setattr(it, "horizon", at(60)), InputError, "must be a length of time"),
        (lambda it: verify(it, [0, 700, None]), InputError, "give a Result"),
        (lambda it: it.add_node("D", settle=-1), InputError, "node('D').settle"),
        (lambda it: it.add_outage("Dish", 0, 1, terminal=1), InputError, "'Dish' has 1"),
        (lambda it: it.defaults.update(slewrate=1), InputError, "defaults"),
    ],
)
def test_a_mistake_is_named(desk, mistake, error, message):
    with pytest.raises(error, match=re.escape(message)):
        mistake(desk)
        desk.scenario()


def test_stations_come_from_a_frame_with_their_own_limits():
    stations = pd.DataFrame({"Lat": [78, -72], "Lon": [15, 3], "mask": [10, None], "antennas": [1, None]}, ["N", "S"])
    model = Model(START)
    north, south = model.add_stations(stations, slew_rate=4, min_elevation=5, terminals=2, groups="polar")
    assert (north.name, north.site, north.min_elevation, north.terminals) == ("N", [78, 15, 0], 10, None)
    assert (south.min_elevation, south.slew_rate, south.terminals, south.groups) == (5, 4, 2, ["ground", "polar"])
    south.groups.clear()
    assert north.groups == ["ground", "polar"]


def test_satellites_come_from_lines_files_and_frames(passes, data):
    text = (data.parent / "crates/msc-cli/tests/releases/2/given/orbits.tle").read_text()
    first = Model().add_satellites(io.StringIO(text))[0]
    assert Model().add_satellite("A", "\n".join(text.splitlines()[:3])).tle == first.tle
    records = pd.DataFrame([{"OBJECT_NAME": node.name, **node.omm} for node in passes.nodes[:2]])
    records["EPOCH"] = pd.to_datetime(records["EPOCH"])
    assert Model().add_satellite(7, records.iloc[1]).omm["MEAN_ANOMALY"] == 100
    model = Model()
    assert [node.omm["MEAN_ANOMALY"] for node in model.add_satellites(records, slew_rate=1)] == [0, 100]
    assert model.scenario().start == START


def test_requests_and_windows_come_from_frames(desk):
    expected = desk.scenario()
    desk.links.clear()
    names = ["A", "B", "=C"]
    links = [f"{name} data" for name in names]
    requests = {"name": links, "from": names, "to": "ground", "duration": pd.Timedelta("10min"), "weight": [1, 3, 2]}
    first = desk.add_links(pd.DataFrame(requests))[0]
    desk.add_windows(pd.DataFrame({"link": links, "start": map(at, [0, 5, 20]), "end": map(at, [12, 15, 30])}))
    assert desk.scenario() == expected
    assert desk.link("A data") is first
