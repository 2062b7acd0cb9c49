"""Runs the programs and reports the figures, for both benchmarks."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

SCENES = Path(__file__).resolve().parents[2] / "scenes"


def run(*command: str | Path, environment: dict[str, str] | None = None) -> tuple[float, str]:
    """The whole process's seconds, and what it printed. The environment is added to our own."""
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | (environment or {}))
    if done.returncode != 0:
        sys.exit(done.stderr or f"{command[0]} ended with status {done.returncode}")
    return time.perf_counter() - start, done.stdout


def run_json(*command: str | Path) -> tuple[float, Any]:
    seconds, output = run(*command)
    return seconds, json.loads(output)


class Harness:
    def __init__(self, build: Path, folder: Path) -> None:
        self.program = build / "afdfd"
        self.baseline = build / "tests" / "afdfd_baseline"
        self.folder = folder  # for temporary files
        self.misses = 0

    def solve(self, scene: Path, runs: int, *flags: str) -> list[dict[str, Any]]:
        """Each run's statistics, from the fastest to the slowest."""
        done = [run_json(self.program, scene, "--json", "--quiet", "-o", self.folder / "out.h5", *flags)
                for _ in range(runs)]
        return [{**report["stats"], "wall": wall} for wall, report in sorted(done, key=lambda run: run[0])]

    def show(self, name: str, measured: str, target: str = "", met: bool = True) -> None:
        self.misses += not met
        verdict = f"target {target}: {'met' if met else 'MISSED'}" if target else ""
        print(f"  {name:<22}{measured:<58}{verdict}".rstrip(), flush=True)
