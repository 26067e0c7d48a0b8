"""The converter, on a database that is made from the authors' schema. It has not been run on their file."""

import json
import os
import pickle
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

CONVERTER = Path(__file__).resolve().parents[1] / "authors.py"
SCHEMA = """
CREATE TABLE graphs (id INTEGER PRIMARY KEY, name VARCHAR, vert_amount INTEGER, edge_amount INTEGER,
    _vert_bin BINARY, _edge_bin BINARY, i_type VARCHAR, type VARCHAR);
CREATE TABLE solutions (id INTEGER PRIMARY KEY, graph_id INTEGER NOT NULL, makespan DECIMAL, min_sum DECIMAL,
    local_min_sum DECIMAL, solution_type VARCHAR, is_optimal BOOLEAN, solver VARCHAR, error_message VARCHAR,
    runtime DECIMAL, _sol BINARY);
"""
POINTS = np.array([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]])
EDGES = np.array([[0, 1], [0, 2], [1, 2]])


class Trap:
    """Unpickling it makes a directory."""

    def __init__(self, path):
        self.path = str(path)

    def __reduce__(self):
        return os.mkdir, (self.path,)


def convert(directory, graphs=(), solutions=(), code=0):
    path = directory / "angular.db"
    if not path.exists():
        with closing(sqlite3.connect(path)) as database, database:
            database.executescript(SCHEMA)
            database.executemany("INSERT INTO graphs VALUES (NULL, '', 3, 3, ?, ?, ?, 'graphs')", graphs)
            database.executemany("INSERT INTO solutions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, 1.5, ?)", solutions)
    done = subprocess.run(
        [sys.executable, CONVERTER, path, directory / "paper"], capture_output=True, text=True, check=False
    )
    assert done.returncode == code, done.stderr
    return done.stderr


def test_every_layout_of_an_array_gives_the_same_instance(tmp_path):
    layouts = [
        (POINTS.dumps(), EDGES.dumps()),
        (POINTS.dumps().replace(b"numpy._core", b"numpy.core"), pickle.dumps(EDGES, protocol=4)),
        (np.asfortranarray(POINTS).dumps(), np.asfortranarray(EDGES.astype("i4")).dumps()),
        (POINTS.astype(">f4").dumps(), np.vstack([EDGES, EDGES[:, ::-1]]).astype(float).dumps()),
    ]
    assert convert(tmp_path, [(*layout, "general") for layout in layouts]) == ""
    files = [json.loads(path.read_text()) for path in (tmp_path / "paper/random").iterdir()]
    assert [(file["points"], file["edges"]) for file in files] == [(POINTS.tolist(), EDGES.tolist())] * len(layouts)


def test_nothing_but_an_array_of_numbers_is_unpickled(tmp_path):
    trap = Trap(tmp_path / "sprung")
    bad = [pickle.dumps(trap), np.array([[trap]]).dumps(), POINTS.astype(object).dumps(), POINTS.dumps()[:-9], None]
    bad += [np.zeros((3, 2)).dumps(), POINTS[:2].dumps(), (POINTS * np.nan).dumps()]
    graphs = [(points, EDGES.dumps(), "general") for points in [POINTS.dumps(), *bad]]
    said = convert(tmp_path, graphs, [(1, 90, 180, 90, "makespan", 1, "Cp", None, pickle.dumps(trap))])
    assert said.count("is left out") == len(bad) and "mkdir, which is no array" in said
    assert not (tmp_path / "sprung").exists()


@pytest.mark.parametrize(
    ("content", "cause"), [("version https://git-lfs...", "git lfs pull"), ("x" * 200, "not a database")]
)
def test_another_file_is_refused_and_leaves_nothing(tmp_path, content, cause):
    (tmp_path / "angular.db").write_text(content)
    assert cause in convert(tmp_path, code=2)
    assert [path.name for path in tmp_path.iterdir()] == ["angular.db"]


def test_the_plan_sets_the_published_values_beside_ours(lab):
    solutions = [
        (1, 500, 500, 500, "makespan", 0, "Cp", None, b""),
        (1, 90, 180, 90, "makespan", 1, "Cp", None, b""),
        (1, 135, 180, 90, "makespan", 0, "Greedy", None, b""),
        (1, 0, 0, 0, "makespan", 0, "Mip", None, b""),
        (1, 1, 1, 1, "makespan", 0, "Ga", "it failed", b""),
    ]
    convert(lab.directory, [(POINTS.dumps(), EDGES.dumps(), "celestial")], solutions)
    lab.plan = lab.directory / "paper/plan.toml"
    lab.run("--solver=auto", "--objective=ms")
    assert [(run["instance"], run["best_published"]) for run in lab.runs()] == [("celestial-0001", "90.0")]
    rows = [line for line in lab.read("findings.md").splitlines() if line.startswith("| makespan | celestial |")]
    assert rows == [
        "| makespan | celestial | best of all | 1 | 1.00 | 0 | 0 | 1 and 1 | 0 |",
        "| makespan | celestial | Cp (makespan) | 1 | 1.00 | 0 | 0 | 1 and 1 | 0 |",
        "| makespan | celestial | Greedy (makespan) | 1 | 1.50 | 1 | 0 | 0 and 1 | 0 |",
    ]
