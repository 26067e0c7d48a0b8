"""The example and CP-SAT, in the harness and against the optima of the tiny suite."""

import csv
import importlib.util
import json
import re
import sys
import time
from pathlib import Path

import pytest

PEERS = Path(__file__).resolve().parents[1]
TINY = PEERS.parent / "data/suite/tiny"
RIVALS = """
[[solvers]]
name = "liar"
command = ["echo", '{"times": [0, 0, 0, 0, 0, 0, 0]}']

[[solvers]]
name = "sleeper"
command = ["sleep", "600"]
time-limit = 0.01
"""


def test_a_race_is_killed_resumes_and_reports(lab):
    plan = (PEERS.parent / "data/plans/race.toml").read_text().replace("../../peers", str(PEERS))
    # The example takes all its time, and the others stop at their proof.
    plan = plan.replace("time-limit = 1", "time-limit = 60").replace(
        '"example"', '"example"\ntime-limit = 0.3\nstartup = 60'
    )
    lab.plan.write_text(re.sub(r"edges = .*", "edges = [7]", plan) + RIVALS)

    def missing():
        return int(re.search(r"(\d+) to do", lab.run("--with=cpsat", "--dry-run"))[1])

    first = lab.start("--with=cpsat", "--jobs=1")
    while missing() > 9 and first.poll() is None:
        time.sleep(0.01)
    first.kill()
    first.communicate()
    left = missing()
    assert 0 < left < 10
    assert f"Did {left} of {left} runs" in lab.run("--with=cpsat")

    runs = {name: [run for run in lab.runs() if run["solver"] == name] for name in {r["solver"] for r in lab.runs()}}
    for name, status in {"auto": "optimal", "cp1-cpsat": "optimal", "liar": "wrong", "sleeper": "hung"}.items():
        assert [run["status"] for run in runs[name]] == [status] * 2
    assert all(float(run["value"]) >= float(run["best_known"]) for run in runs["example"])
    findings = lab.read("findings.md")
    assert "| makespan | CP-1 on CP-SAT | 2 of 2, up to 7 edges |" in findings
    assert "Moves one edge at a time" in findings and "Verdicts on CP rest on CP-SAT" in findings


@pytest.fixture(scope="module")
def cpsat():
    spec = importlib.util.spec_from_file_location("cpsat", PEERS / "cpsat.py")
    module = sys.modules["cpsat"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.parametrize(("paper", "tuned"), [(True, False), (True, True), (False, True)])
def test_each_model_bounds_every_tiny_optimum_tightly(cpsat, capsys, monkeypatch, paper, tuned):
    solved = 0
    for row in csv.DictReader((TINY / "values.csv").read_text().splitlines()):
        instance = json.loads((TINY / f"{row['instance']}.json").read_text())
        request = {"instance": instance, "objective": row["objective"], "time_limit": 60, "threads": 1, "seed": 0}
        if cpsat.refusal(request):
            assert any(instance["headings"])
            continue
        # On absolute values CP-SAT may improve by one tick at a time, so they get few.
        is_coarse = paper and row["objective"] == "makespan"
        monkeypatch.setattr(cpsat, "TICKS_PER_DEGREE", 10 if is_coarse else 1_000_000)
        cpsat.solve(request, paper, tuned)
        last = json.loads(capsys.readouterr().out.splitlines()[-1])
        assert sorted(last["order"]) == list(range(len(instance["edges"])))
        assert (-0.8 if is_coarse else -0.0007) <= last["lower_bound"] - float(row["value"]) <= 0.0001, row
        solved += 1
    assert solved >= 30
