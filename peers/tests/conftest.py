"""These tests run the harness that `cargo test` has built, or the one that MSC_BENCH names."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Lab:
    """A directory for a plan and its results."""

    def __init__(self, directory):
        self.directory = directory
        self.plan = directory / "plan.toml"

    def start(self, *flags):
        program = os.environ.get("MSC_BENCH", ROOT / "target/debug/msc-bench")
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        command = [program, "--profile", self.plan, "--out", self.directory / "out", *flags]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.Popen(command, env=os.environ | {"PATH": path}, text=True, **pipes)

    def run(self, *flags, code=0):
        process = self.start(*flags)
        said, _ = process.communicate()
        assert process.returncode == code, said
        return said

    def read(self, name):
        return (self.directory / "out" / name).read_text()

    def runs(self):
        return list(csv.DictReader(self.read("runs.csv").splitlines()))


@pytest.fixture
def lab(tmp_path):
    return Lab(tmp_path)
