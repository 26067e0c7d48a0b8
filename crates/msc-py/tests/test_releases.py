"""Scripts that were written for an earlier release keep working. `releases/record.py` records one."""

import json
import pickle
from pathlib import Path

import pytest
from releases.record import names

import scancover

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("releases/*/names.json"))


def keeps(old, new):
    """Whether every call that `old` took means the same to `new`."""
    positional, keywords = (new.get(kind, []) for kind in ("positional", "keywords"))
    before = old.get("positional", []) + old.get("keywords", [])
    return (
        old.keys() <= new.keys()
        and set(old.get("bases", [])) <= set(new.get("bases", []))
        and positional[: len(old.get("positional", []))] == old.get("positional", [])
        and set(before) <= {*positional, *keywords}
        and all("=" in added or "*" in added for added in {*positional, *keywords} - {*before})
    )


def test_additions_pass_and_losses_fail():
    old = {"positional": ["a", "b=1"], "keywords": ["c=2"]}
    assert keeps(old, {"positional": ["a", "b=1", "d=0"], "keywords": ["e=0", "c=2"]})
    for positional, keywords in [(["b=1", "a"], ["c=2"]), (["a", "b=1"], ["c=3"]), (["a", "b=1"], ["c=2", "d"])]:
        assert not keeps(old, {"positional": positional, "keywords": keywords})


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_name_keeps_its_arguments(release):
    old, new = json.loads((release / "names.json").read_text()), names()
    assert [name for name in old if name not in new or not keeps(old[name], new[name])] == []


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_pickled_results_open_and_pass(release):
    for result in pickle.loads((release / "results.pickle").read_bytes()):
        assert scancover.verify(result.problem, result).makespan == pytest.approx(result.value)
        assert len(result.plan()["time"]) == 2 * result.scanned > 0
