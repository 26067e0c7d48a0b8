import multiprocessing
import re
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

import scancover
from scancover import InputError, InputWarning, InvalidSchedule, NotCertified, Refused, generate, solve, verify

OPTIMA = {"makespan": 90, "total-energy": 180, "bottleneck-energy": 90}


@pytest.mark.parametrize("objective", OPTIMA)
def test_the_triangle_is_proved(triangle, objective):
    result = solve(triangle, objective)
    assert (result.status, result.objective, result.stop_reason) == ("optimal", objective, "proved")
    assert result.value == pytest.approx(OPTIMA[objective]) == getattr(result, objective.replace("-", "_"))
    assert result.value - 0.001 <= result.lower_bound <= result.value
    assert verify(triangle, result.times).makespan == result.makespan


@pytest.mark.parametrize("info", scancover.solvers().values(), ids=lambda info: info.name)
def test_every_solver_runs_by_name(info):
    path = scancover.Instance([[0, 0], [4, 0], [4, 3], [9, 3]], [[0, 1], [1, 2], [2, 3]])
    result = solve(path, info.objectives[0], solver=info.name, work_limit=10_000, time_limit=None)
    assert result.solver == info.name
    assert verify(path, result).makespan >= 90 - 1e-6
    assert result.status == "optimal" or not info.exact


def test_seed_and_settings_reach_the_solver():
    instance = generate.random(edges=60, seed=1)

    def times(seed, shuffle):
        return solve(instance, solver="greedy", settings={"shuffle": shuffle}, seed=seed).times.tolist()

    assert times(1, True) == times(1, True) != times(2, True)
    assert times(1, False) == times(2, False)


def test_a_warm_start_in_any_form_is_kept(hard, tmp_path):
    good = solve(hard, work_limit=3e5, threads=1)
    good.write(tmp_path / "good.json")
    assert solve(hard, time_limit=0).value > good.value
    for start in [good, good.times, tmp_path / "good.json"]:
        assert solve(hard, time_limit=0, start=start).value <= good.value + 1e-9


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"objective": "speed"}, InputError, "bottleneck-energy"),
        ({"solver": "best"}, InputError, "the solvers are auto"),
        ({"solver": "mip1"}, Refused, "--features mip"),
        ({"solver": "cp1", "objective": "total-energy"}, Refused, "cp1 refuses"),
        ({"solver": "sa", "settings": {"heat": 1}}, InputError, 'no setting "heat"'),
        ({"solver": "sa", "settings": {"chains": -1}}, InputError, "setting chains"),
        ({"solver": "greedy", "proof": "unwritten.bin"}, Refused, "no certificate"),
        ({"proof": "/no/such/folder/proof.bin"}, FileNotFoundError, "proof.bin"),
        ({"time_limit": -1}, InputError, "time_limit is -1"),
        ({"time_limit": np.nan}, InputError, "time_limit is nan"),
        ({"time_limit": "1m"}, TypeError, "time_limit is '1m'"),
        ({"threads": 0}, InputError, "threads is 0"),
        ({"seed": -1}, InputError, "seed is -1"),
        ({"progress": True}, TypeError, "progress must be"),
        ({"start": [0, 0, 0]}, InvalidSchedule, '"=A" turns'),
        ({"start": [0, np.nan, 0]}, InvalidSchedule, "edge 1"),
        ({"start": [0]}, InvalidSchedule, "3"),
        ({"start": [0, "90", 0]}, TypeError, "time 1 is '90'"),
    ],
)
def test_bad_options_are_named(triangle, options, error, message):
    with pytest.raises(error, match=re.escape(message)):
        solve(triangle, **options)


def test_a_path_is_not_a_problem():
    with pytest.raises(TypeError, match=r"scancover\.read"):
        solve("instance.json")


def test_progress_tightens_and_can_end_the_search(hard):
    reports = []

    def follow(report):
        assert threading.current_thread() is threading.main_thread()
        reports.append(report)
        if len(reports) == 4:
            raise StopIteration

    result = solve(hard, time_limit=None, progress=follow)
    values = [report.value for report in reports if report.value]
    assert (result.stop_reason, len(reports)) == ("cancelled", 4)
    assert values == sorted(values, reverse=True)
    assert result.value <= values[-1] + 1e-6


def test_a_fault_in_the_callback_does_not_cost_the_schedule(hard):
    with pytest.raises(ZeroDivisionError) as caught:
        solve(hard, time_limit=None, progress=lambda _: 1 / 0)
    assert verify(hard, caught.value.result).scanned == 800


def test_another_thread_runs_meanwhile_and_its_ctrl_c_leaves_the_schedule(hard):
    solving = threading.Event()

    def interrupt():
        solving.wait()
        signal.raise_signal(signal.SIGINT)

    # A shell starts background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        solve(hard, time_limit=None, progress=lambda _: solving.set())
    assert isinstance(caught.value, scancover.Interrupted)
    assert verify(hard, caught.value.result).makespan == caught.value.result.value


DAEMON = """
import threading, time, scancover

def follow(_):
    inside.set()
    while True:
        time.sleep(0.001)

class Lingering:
    def __del__(self, sleep=time.sleep):
        sleep(0.1)

inside, hard = threading.Event(), scancover.generate.celestial(edges=800, seed=1)
threading.Thread(target=scancover.solve, args=[hard], kwargs={"progress": follow, "threads": 1}, daemon=True).start()
inside.wait()
# The interpreter deletes this as it ends, and the daemon wakes meanwhile.
scancover.lingering = Lingering()
"""


def test_the_interpreter_may_end_while_a_daemon_thread_is_in_the_callback():
    ended = subprocess.run([sys.executable, "-c", DAEMON], capture_output=True, check=False)
    assert (ended.returncode, ended.stderr) == (0, b"")


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_solves_and_sends_its_result_back(fleet):
    here = solve(fleet, solver="greedy")
    with multiprocessing.get_context("fork").Pool(1) as pool:
        there = pool.apply_async(solve, [fleet], {"solver": "greedy"}).get(timeout=300)
    assert (there.problem, there.value) == (fleet, here.value)


def test_a_certificate_holds_for_its_own_claims_only(tmp_path):
    instance, proof = generate.celestial(edges=30, seed=1), tmp_path / "proof.bin"
    result = solve(instance, "total-energy", proof=proof, time_limit=None)
    verdict = verify(instance, result, proof=proof)
    assert (verdict.objective, verdict.optimal) == ("total-energy", True)
    assert verdict.lower_bound >= result.lower_bound > solve(instance, "total-energy", time_limit=0).lower_bound

    other = solve(instance, "makespan", solver="greedy")
    assert not verify(instance, other.times, proof=proof).optimal
    with pytest.raises(NotCertified, match="the solution is for makespan"):
        verify(instance, other, proof=proof)
    proof.write_bytes(proof.read_bytes()[:-20])
    with pytest.raises(NotCertified, match="record"):
        verify(instance, result, proof=proof)


def test_the_solution_of_another_problem_is_pointed_out(triangle):
    with pytest.warns(InputWarning, match="another problem"):
        verify(scancover.Instance(triangle.points * 2, triangle.edges), solve(triangle))


def test_a_scenario_is_solved_and_verified(fleet):
    result = solve(fleet, work_limit=200_000, start=solve(fleet, solver="greedy"))
    assert (verify(fleet, result).makespan, result.scanned) == (result.value, len(fleet.links))
    assert verify(fleet, [None, *result.times[1:]]).scanned == result.scanned - 1
    with pytest.raises(InvalidSchedule):
        verify(fleet, np.zeros(len(fleet.links)))
    for options in [{"solver": "lcg"}, {"proof": "unwritten.bin"}]:
        with pytest.raises(Refused, match="scenario"):
            solve(fleet, **options)


def test_links_that_do_not_fit_have_no_time(data):
    result = solve(scancover.read(data / "triangle.json", slew_rate=1, horizon=40))
    assert (result.scanned, result.scanned_bound) == (2, 2)
    assert np.flatnonzero(np.isnan(result.times)).tolist() == [link.link for link in result.unscanned]
