#!/usr/bin/env python3
"""Runs msc and CP-SAT in turn on scenario files, and prints a table in Markdown. `msc verify` checks every plan."""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from model import MODELS, Json, solve


def output(*command: object) -> str:
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{command[0]} failed: {done.stderr.strip() or done.stdout.strip()}")
    return done.stdout


def ours(args: argparse.Namespace, path: Path, seconds: float) -> Json:
    limits = "--time-limit", seconds, "--threads", args.threads, "--seed", args.seed
    answer: Json = json.loads(output(args.msc, "solve", path, "--json", *limits))
    return answer


def theirs(args: argparse.Namespace, path: Path) -> list[str]:
    """The worth of the better model, its name, its bound if that holds, and its seconds. Building it is not timed."""
    data, results = json.loads(output(args.chances, path)), []
    turns = any(terminal["turns"] for terminal in data["terminals"])
    for kind in args.models if turns else args.models[:1]:
        answer = solve(data, kind, args.time_limit, args.workers)
        with tempfile.TemporaryDirectory() as directory:
            plan = Path(directory, "plan.json")
            plan.write_text(json.dumps({"scans": answer["scans"]}))
            words = output(args.msc, "verify", path, plan).split()
        results.append((float(words[words.index("worth") + 1]), kind, answer))
    worth, kind, answer = max(results, key=lambda result: result[0])
    bound = "" if turns or answer["bound"] is None else f"{answer['bound']:.1f}"
    return [f"{worth:.1f}", kind if turns else "", bound, f"{answer['seconds']:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--msc", default="target/release/msc")
    parser.add_argument("--chances", default="target/release/examples/chances")
    parser.add_argument("--time-limit", type=float, default=10, help="msc also runs for a tenth of it")
    parser.add_argument("--threads", type=int, default=2, help="for msc")
    parser.add_argument("--workers", type=int, default=8, help="for CP-SAT, which does best with 8 even on 2 cores")
    parser.add_argument("--models", nargs="+", choices=MODELS, default=MODELS)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    print("| scenario | msc in a tenth | its bound | msc | its bound | CP-SAT | its model | its bound | its seconds |")
    print("|---" * 9 + "|")
    for path in args.files:
        answers = [ours(args, path, share * args.time_limit) for share in (0.1, 1)]
        cells = [f"{answer[key]:.1f}" for answer in answers for key in ("worth", "worth_bound")]
        print("|", " | ".join([path.stem, *cells, *theirs(args, path)]), "|", flush=True)


if __name__ == "__main__":
    main()
