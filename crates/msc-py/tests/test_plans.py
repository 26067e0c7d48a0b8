"""Living with a plan: replanning it, asking it why, and handing it on."""

import io
import json
import pickle
import signal
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

import scancover
from scancover import InputError, InputWarning, Refused, solve, verify

# Windows are rounded inwards to a millisecond.
MARGIN = pd.Timedelta("2ms")


def test_a_flown_scan_stays_and_a_lost_one_is_listed_as_dropped(desk, tmp_path):
    old = desk.solve()
    old.write(tmp_path / "old.json")
    desk.remove_node("=C")
    desk.nodes.reverse()
    desk.add_outage("Dish", "6m", "7m")
    desk.add_link("A", "Dish", name="late", duration="5m", after="22m")
    for keep, now in [(old, "10m"), (tmp_path / "old.json", old.problem.start + timedelta(minutes=10))]:
        new = desk.solve(keep=keep, now=now)
        assert new.scans()[["link", "flown"]].to_numpy().tolist() == [["B data", True], ["late", False]]
        assert new.changes()[["change", "link"]].to_numpy().tolist() == [["dropped", "=C data"], ["added", "late"]]
        assert verify(desk.scenario(), new).worth == new.worth == 4
    assert pickle.loads(pickle.dumps(new)).changes().equals(new.changes())
    assert "<svg" in new.svg()


def test_a_scan_moves_only_if_that_earns_more_than_it_costs(desk):
    old = desk.solve()
    desk.link("B data").windows = [("5m", "19m")]
    desk.add_link("A", "Dish", name="urgent", duration="6m", before="6m")
    desk.horizon = "31m"
    assert desk.solve(keep=old, change_cost=2).changes().empty
    new = desk.solve(keep=old, change_cost=0.5)
    moved = new.changes().set_index("change").loc["moved"]
    assert (new.worth, moved["link"], (moved["start"] - moved["was_start"]).seconds) == (5.5, "B data", 120)


def test_a_rolling_plan_starts_later(passes):
    old = passes.solve(solver="greedy")
    passes.start = "2026-03-01T03:00:00"
    new = passes.solve(solver="greedy", keep=old, change_cost=1)
    later = old.scans().query("repeat == 1")["start"]
    moved = new.scans()["start"].head(2) - later.reset_index(drop=True)
    assert (moved.abs() < MARGIN).tolist() == [True, True]


def test_options_of_replanning_that_do_not_fit_are_named(desk, triangle):
    old = desk.solve()
    for options, message in [
        ({"now": "1m"}, "give it with keep"),
        ({"keep": old, "now": "noon"}, "now is 'noon'"),
        ({"keep": old, "change_cost": -1}, "change_cost"),
    ]:
        with pytest.raises(InputError, match=message):
            desk.solve(**options)
    with pytest.warns(InputWarning, match="nothing is left of the horizon"):
        desk.solve(keep=old, now="1h")
    with pytest.raises(Refused, match="for scenarios"):
        solve(triangle, keep=solve(triangle))


def test_progress_tells_of_the_worth(passes):
    reports = []
    result = passes.solve(solver="greedy", progress=reports.append)
    assert (reports[-1].windows, reports[-1].worth) == (None, pytest.approx(result.worth))


def test_ctrl_c_stops_the_finding_of_windows_which_tells_its_progress():
    """All pairs of these satellites for a day would take far longer than a report does."""
    shares = []

    def interrupt(report):
        shares.append(report.windows)
        signal.raise_signal(signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    options = {"slew_rate": 1, "all_pairs": True, "horizon": "1d", "progress": interrupt}
    with pytest.raises(KeyboardInterrupt):
        scancover.generate.walker(200, 10, **options)
    scenario = scancover.generate.walker(200, 10, **options, no_prune=True)
    with pytest.raises(KeyboardInterrupt):
        scenario.windows(progress=interrupt)
    with pytest.raises(scancover.Interrupted) as caught:
        solve(scenario, time_limit=None, progress=interrupt)
    assert [0 <= share < 1 for share in shares] == [True] * 3
    assert "not-examined" in set(caught.value.result.unserved()["cause"])


def test_windows_are_a_frame_that_makes_a_scenario_again(passes):
    windows, result = passes.scenario().windows(), passes.solve(solver="greedy")
    both = result.scans().merge(windows, on=["link", "repeat", "to"], suffixes=("", "_of_window"))
    inside = (both["start_of_window"] - MARGIN <= both["start"]) & (both["end"] <= both["end_of_window"] + MARGIN)
    assert inside.sum() == result.scanned == 4
    assert windows["peak_elevation"].between(5, 90).all()

    again = scancover.read(windows).windows()
    assert sorted(zip(again["start"], again["end"], again["to"], strict=True)) == sorted(
        zip(windows["start"], windows["end"], windows["to"], strict=True)
    )
    passes.add_windows(windows.query("to == 'South'"))
    assert set(passes.solve(solver="greedy").scans()["to"]) == {"South"}
    assert scancover.Model("2026-03-01").scenario().windows().columns.equals(windows.columns)


def test_an_explanation_names_the_scan_in_the_way(desk):
    result = desk.solve()
    (finding,) = findings = result.explain_link("A data")
    assert [scan["name"] for scan in finding["windows"][0]["scans"]] == ["B data"]
    assert "B data" in str(findings)
    assert findings == result.explain_unserved() == result.explain_link(0) == result.explain_link(("A", "Dish"))
    dish = result.explain().terminals.set_index("name").loc["Dish"]
    assert (dish["scans"], dish["scanning"]) == (2, pytest.approx(2 / 3))
    with pytest.raises(InputError, match="A data"):
        result.explain_link("A dta")


def test_an_instance_is_explained_too(triangle):
    result = solve(triangle)
    assert result.explain("bottleneck-energy").limit["node"]["name"] == "=A"
    assert result.explain().nodes["energy"].sum() == pytest.approx(180)
    assert (len(result.explain_link(("B", "C"))), result.explain_unserved()) == (1, [])


def test_a_saved_result_is_read_back_and_verified(desk, triangle, tmp_path):
    path = tmp_path / "plan.json"
    for result in [solve(triangle), desk.solve(keep=desk.solve(), now="10m")]:
        result.write(path)
        again = scancover.read_result(result.problem, path)
        assert (repr(again), again.scans().equals(result.scans())) == (repr(result), True)
    path.write_text('{"times": [0, 90, 45]}')
    with pytest.raises(scancover.InvalidSchedule, match="vertex 2"):
        scancover.read_result(triangle, path)
    path.write_text('{"scans": []}')
    with pytest.raises(InputError, match="no solver wrote it"):
        scancover.read_result(desk, path)


def test_satellites_fly_by_an_oem(passes):
    """A circle over the poles, with a state every minute for two hours."""
    radius, rate = 7200, 2 * np.pi / 6080
    rows = []
    for second in range(0, 7201, 60):
        x, z = radius * np.cos(rate * second), radius * np.sin(rate * second)
        rows.append(f"{np.datetime64('2026-03-01T00:00:00') + second} {x} 0 {z} {-rate * z} 0 {rate * x}")
    header = ["CCSDS_OEM_VERS = 2.0", "META_START", "OBJECT_NAME = Tabled", "CENTER_NAME = EARTH", "REF_FRAME = TEME"]
    header += ["TIME_SYSTEM = UTC", "START_TIME = 2026-03-01T00:00:00", "STOP_TIME = 2026-03-01T02:00:00", "META_STOP"]
    passes.links.clear()
    (tabled,) = passes.add_satellites(io.StringIO("\n".join(header + rows)), slew_rate=3)
    passes.add_link(tabled, "North", duration="4m")
    passes.horizon = "2h"
    (start,) = passes.solve().scans()["start"]
    assert 10 < (start - passes.scenario().start).total_seconds() / 60 < 6080 / 4 / 60


def test_a_track_keeps_to_the_rates_of_its_mount(passes, tmp_path):
    result = passes.solve(solver="greedy")
    track = result.track("2s", nodes="ground")
    assert set(track["label"]) == set(result.scans()["to"])
    assert set(track["link_name"].dropna()) == {"EO-0 data", "EO-1 data"}
    assert (track["utc"] - result.problem.start).dt.total_seconds().tolist() == track["time"].tolist()
    steps = track.groupby("label")[["time", "azimuth", "elevation"]].diff().dropna()
    assert 0 < (abs((steps["azimuth"] + 180) % 360 - 180) / steps["time"]).max() <= 5
    assert 0 < (abs(steps["elevation"]) / steps["time"]).max() <= 3
    result.write_track(tmp_path / "track.csv", 2, nodes=["North", "South"])
    assert np.array_equal(pd.read_csv(tmp_path / "track.csv")["azimuth"], track["azimuth"])
    with pytest.raises(Refused, match="North"):
        result.track(nodes="Nort")


def test_a_calendar_a_contact_plan_and_a_page_hold_the_scans(desk, tmp_path):
    result = desk.solve()
    result.write(tmp_path / "plan.ics")
    calendar = (tmp_path / "plan.ics").read_text(encoding="utf-8")
    assert (calendar.count("BEGIN:VEVENT"), "DTSTART:20260301T000500Z" in calendar) == (2, True)
    result.write_hdtn(tmp_path / "hdtn.json", 1000)
    contacts = json.loads((tmp_path / "hdtn.json").read_text())["contacts"]
    assert [(it["startTime"], it["rateBitsPerSec"]) for it in contacts] == [(300, 8000)] * 2 + [(1200, 8000)] * 2
    result.write(tmp_path / "plan.html")
    assert "A data" in (tmp_path / "plan.html").read_text(encoding="utf-8")
