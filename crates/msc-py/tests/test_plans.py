"""Living with a plan: replanning it, asking it why, and handing it on."""

import json
import pickle
import signal
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

import scancover
from scancover import InputError, InputWarning, Refused, solve, verify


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
    later = old.scans().query("repeat == 1")["start"].tolist()
    assert (len(later), new.scans().query("repeat == 0")["start"].tolist()) == (2, later)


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
    """All pairs of these satellites for a week would take minutes."""
    shares = []

    def interrupt(report):
        shares.append(report.windows)
        signal.raise_signal(signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    options = {"slew_rate": 1, "all_pairs": True, "horizon": "7d", "progress": interrupt}
    with pytest.raises(KeyboardInterrupt):
        scancover.generate.walker(300, 15, **options)
    with pytest.raises(scancover.Interrupted) as caught:
        solve(scancover.generate.walker(300, 15, **options, no_prune=True), time_limit=None, progress=interrupt)
    assert [0 <= share < 1 for share in shares] == [True, True]
    assert "not-examined" in set(caught.value.result.unserved()["cause"])


def test_a_track_keeps_to_the_rates_of_its_mount(passes, tmp_path):
    result = passes.solve(solver="greedy")
    track = result.track("2s", nodes="ground")
    assert (set(track["label"]), set(track["link_name"])) <= ({"North", "South"}, {"EO-0 data", "EO-1 data"})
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
