"""Converts the database of the paper's authors into instances, their published values, and a plan that runs them.

The database is `code/angular.db` of github.com/ahillbs/minimum_scan_cover. Its arrays are pickles, and a pickle can
run any code. So they are read with stand-ins for the few names that NumPy puts in one, and every other name is refused.
"""

from __future__ import annotations

import argparse
import csv
import io
import json
import math
import pickle
import re
import shutil
import sqlite3
import struct
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

PEERS = Path(__file__).resolve().parent
# The column of each objective's value, which is also its `solution_type`.
OBJECTIVES = {"makespan": "makespan", "min_sum": "total-energy", "local_min_sum": "bottleneck-energy"}
# NumPy's types of numbers, as `struct` calls them.
CODES = {"f4": "f", "f8": "d", "i1": "b", "i2": "h", "i4": "i", "i8": "q", "u1": "B", "u2": "H", "u4": "I", "u8": "Q"}
PLAN = """\
# The paper's own instances, with its solvers and limits.
version = 1
time-limit = 900
memory-limit = 8192
"""


class Pickled:
    """Stands in for an array or its type, and only keeps what it is given."""

    def __init__(self, *arguments: Any) -> None:
        self.arguments = arguments

    def __setstate__(self, state: Any) -> None:
        self.state = state


class ArrayUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == ("_codecs", "encode"):
            return lambda text, _: text.encode("latin1")
        if re.fullmatch(r"numpy\.(ndarray|dtype|_?core\.multiarray\._reconstruct)", f"{module}.{name}"):
            return Pickled
        raise ValueError(f"it holds {module}.{name}, which is no array")


def rows_of(blob: bytes) -> list[list[Any]]:
    """The rows of a pickled two-dimensional array of numbers."""
    try:
        _, shape, kind, by_columns, data = ArrayUnpickler(io.BytesIO(blob)).load().state
        code = (">" if kind.state[1] == ">" else "<") + CODES[kind.arguments[0]]
        numbers = [number for (number,) in struct.iter_unpack(code, data)]
        if not numbers:
            return []
        height, width = shape
        if len(numbers) != height * width:
            raise ValueError("its shape does not fit its numbers")
        return [numbers[i::height] if by_columns else numbers[i * width : (i + 1) * width] for i in range(height)]
    except Exception as error:  # A damaged pickle can raise anything.
        raise ValueError(f"not a table of numbers: {error}") from error


def instance(name: str, vertices: bytes, edges: bytes) -> dict[str, Any]:
    """An edge that is listed in both directions counts once."""
    points, pairs = rows_of(vertices), rows_of(edges)
    if not all(len(point) <= 3 and all(map(math.isfinite, point)) for point in points):
        raise ValueError("a point is not one to three finite numbers")
    for pair in pairs:
        if len(pair) != 2 or not all(v in range(len(points)) for v in pair):
            raise ValueError(f"the edge {pair} does not name two points")
        if points[int(pair[0])] == points[int(pair[1])]:
            raise ValueError(f"the edge {pair} has no length")
    return {"name": name, "points": points, "edges": list(dict.fromkeys(tuple(sorted(map(int, p))) for p in pairs))}


def published(database: sqlite3.Connection, names: dict[int, str]) -> Iterator[list[object]]:
    """As in the paper, only the last entry of a solver on an instance counts. `_sol` is never read."""
    query = (
        f"SELECT graph_id, solver, solution_type, is_optimal, {', '.join(OBJECTIVES)} FROM solutions "
        "WHERE coalesce(error_message, '') = '' ORDER BY rowid"
    )
    last = {row[:3]: row[3:] for row in database.execute(query) if row[0] in names}
    for graph, solver, minimised, (is_optimal, *values) in ((*key, row) for key, row in last.items()):
        source = re.sub(r"^\W+", "", f"{solver} ({OBJECTIVES.get(minimised, minimised)})")
        for (column, objective), value in zip(OBJECTIVES.items(), values):
            # A run without a solution has zeros.
            if any(values) and isinstance(value, int | float) and 0 <= value < math.inf:
                yield [names[graph], objective, value, "yes" if is_optimal and column == minimised else "no", source]


def plan(families: set[str], with_values: set[str]) -> str:
    text = PLAN
    for family in sorted(families):
        text += f'\n[[instances]]\nfamily = "{family}"\nfiles = ["{family}"]\n'
        text += 'published = "published.csv"\n' if family in with_values else ""
    paper = (PEERS.parent / "data/plans/paper.toml").read_text(encoding="utf-8")
    solvers = paper[paper.index("[[solvers]]") :]
    return text + "\n" + solvers.replace("../../peers", json.dumps(str(PEERS), ensure_ascii=False)[1:-1])


def convert(database: sqlite3.Connection, out: Path, max_edges: int) -> str:
    names, families = {}, {}
    query = "SELECT id, i_type, type, _vert_bin, _edge_bin FROM graphs WHERE edge_amount <= ? ORDER BY id"
    for graph, i_type, kind, vertices, edges in database.execute(query, [max_edges]):
        family = "celestial" if "celest" in f"{i_type} {kind}".lower() else "random"
        name = f"{family}-{int(graph):04}"
        try:
            text = json.dumps(instance(name, vertices, edges))
        except ValueError as error:
            print(f"warning: graph {graph} is left out: {error}", file=sys.stderr)
            continue
        (out / family).mkdir(exist_ok=True)
        (out / family / f"{name}.json").write_text(text + "\n", encoding="utf-8")
        names[graph], families[name] = name, family
    if not names:
        raise ValueError(f"it has no graph of at most {max_edges} edges that can be read")
    rows = list(published(database, names))
    with (out / "published.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["instance", "objective", "value", "proved", "source"], *rows])
    text = plan(set(families.values()), {families[str(row[0])] for row in rows})
    (out / "plan.toml").write_text(text, encoding="utf-8")
    return f"{len(names)} instances and {len(rows)} values"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", type=Path, help="angular.db")
    parser.add_argument("out", type=Path, help="a new directory")
    parser.add_argument("--max-edges", type=int, default=800, help="default: 800, as in the paper")
    args = parser.parse_args()
    try:
        if args.out.exists():
            raise FileExistsError(f"{args.out} exists; name a new directory")
        with args.database.open("rb") as file:
            if file.read(23) == b"version https://git-lfs":
                raise ValueError("it only points to the database; fetch that with `git lfs pull`")
        args.out.parent.mkdir(parents=True, exist_ok=True)
        with (
            closing(sqlite3.connect(f"{args.database.resolve().as_uri()}?mode=ro", uri=True)) as database,
            tempfile.TemporaryDirectory(dir=args.out.parent) as scratch,
        ):
            draft = Path(scratch, "draft")
            draft.mkdir()
            summary = convert(database, draft, args.max_edges)
            shutil.move(draft, args.out)
    except OSError as error:
        parser.exit(2, f"error: {error}\n")
    except (sqlite3.Error, ValueError) as error:
        parser.exit(2, f"error: {args.database}: {error}\n")
    print(f"Wrote {summary}. Run them with: cargo xtask bench --profile {args.out / 'plan.toml'} --out {args.out}")


if __name__ == "__main__":
    main()
