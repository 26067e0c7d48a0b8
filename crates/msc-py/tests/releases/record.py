"""record.py DIRECTORY: keeps the names and pickles of the installed release, for ../test_releases.py."""

import inspect
import json
import pickle
import sys
from pathlib import Path
from typing import Any

import scancover


def names(owner: Any = scancover, prefix: str = "") -> dict[str, Any]:
    """Every public name: the parameters of what can be called, and the bases of an exception."""
    listed = getattr(owner, "__all__", None) or [
        name for name in sorted({*dir(owner), *_annotations(owner)} - {*dir(BaseException)}) if name[0] != "_"
    ]
    found: dict[str, Any] = {}
    for name in listed:
        thing = getattr(owner, name, None)
        found[prefix + name] = entry = {}
        if isinstance(thing, type) and issubclass(thing, BaseException):
            entry["bases"] = [base.__name__ for base in thing.__mro__]
        elif callable(thing):
            parameters = inspect.signature(thing).parameters.values()
            entry["positional"] = [_spelt(it) for it in parameters if it.kind != it.KEYWORD_ONLY]
            entry["keywords"] = [_spelt(it) for it in parameters if it.kind == it.KEYWORD_ONLY]
        if isinstance(thing, type) or inspect.ismodule(thing):
            found |= names(thing, f"{prefix}{name}.")
    return found


def _annotations(owner: type) -> list[str]:
    return [name for base in owner.__mro__ for name in inspect.get_annotations(base)]


def _spelt(parameter: inspect.Parameter) -> str:
    return str(parameter.replace(annotation=parameter.empty))


if __name__ == "__main__":
    directory = Path(sys.argv[1])
    directory.mkdir()
    lines = [f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in names().items()]
    (directory / "names.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    instance = scancover.generate.celestial(edges=12, seed=1)
    scenario = scancover.generate.walker(6, 2, altitude=8000, nearest=2, slew_rate=1, duration=20, horizon="1h")
    results = [scancover.solve(problem, solver="greedy") for problem in (instance, scenario)]
    (directory / "results.pickle").write_bytes(pickle.dumps(results))
