"""Times afdfd beside UMFPACK at its default controls. Exits 1 if a target is missed."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SCENES = Path(__file__).resolve().parents[2] / "scenes"


@dataclass(frozen=True)
class Targets:
    speed_up: float
    memory_saving: float
    share_outside_solver: float | None = None


TARGETS = {
    "crystal-32": Targets(10, 8, 0.15),
    "crystal-rod-400": Targets(3.5, 3, 0.15),
    "isotropic-rod-400": Targets(10, 4),
}
SMALL_SCENE_SECONDS = 0.1


def run_json(*command: str | Path) -> tuple[float, Any]:
    """The whole process's seconds, and what it printed."""
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return time.perf_counter() - start, json.loads(done.stdout)


class Benchmark:
    def __init__(self, build: Path, output: Path, runs: int) -> None:
        self.program = build / "afdfd"
        self.baseline = build / "tests" / "afdfd_baseline"
        self.output = output
        self.runs = runs
        self.misses = 0

    def solve(self, scene: Path) -> list[dict[str, Any]]:
        """Each run's statistics, from the fastest to the slowest."""
        runs = [run_json(self.program, scene, "--json", "--quiet", "-o", self.output) for _ in range(self.runs)]
        return [{**report["stats"], "wall": wall} for wall, report in sorted(runs, key=lambda run: run[0])]

    def show(self, name: str, measured: str, target: str = "", met: bool = True) -> None:
        self.misses += not met
        verdict = f"target {target}: {'met' if met else 'MISSED'}" if target else ""
        print(f"  {name:<22}{measured:<58}{verdict}".rstrip(), flush=True)

    def compare(self, name: str, targets: Targets) -> None:
        scene = SCENES / "benchmarks" / f"{name}.yaml"
        runs = self.solve(scene)
        ours = runs[len(runs) // 2]
        peer = run_json(self.baseline, scene)[1]
        cgemm_rate = run_json(self.baseline)[1]["flops_per_second"]
        print(f"{name}: {ours['solver']}; {ours['blas']}")

        speed_up = peer["seconds"] / ours["wall"]
        self.show("time", f"{ours['wall']:.2f} s ({runs[0]['wall']:.2f} to {runs[-1]['wall']:.2f}) against "
                  f"{peer['seconds']:.2f} s: {speed_up:.1f}x", f"{targets.speed_up}x", speed_up >= targets.speed_up)
        memory = max(run["peak_memory_bytes"] for run in runs)
        saving = peer["peak_memory_bytes"] / memory
        self.show("peak memory", f"{memory / 1e6:.0f} MB against {peer['peak_memory_bytes'] / 1e6:.0f} MB: "
                  f"1/{saving:.1f}", f"1/{targets.memory_saving}", saving >= targets.memory_saving)
        share = statistics.median((run["seconds"] - run["solve_seconds"]) / run["wall"] for run in runs)
        limit = targets.share_outside_solver
        self.show("outside the solver", f"{share:.1%}", f"{limit:.0%}" if limit else "", not limit or share < limit)
        rate = ours["factor_flops"] / ours["factor_seconds"]
        self.show("factorisation", f"{rate / 1e9:.0f} GFlop/s, {rate / cgemm_rate:.0%} of cgemm's "
                  f"{cgemm_rate / 1e9:.0f}")

    def time_small_scene(self) -> None:
        seconds = statistics.median(run["wall"] for run in self.solve(SCENES / "fresnel.yaml"))
        print("fresnel")
        self.show("time", f"{seconds:.3f} s", f"{SMALL_SCENE_SECONDS} s", seconds < SMALL_SCENE_SECONDS)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", choices=TARGETS, help="measure one scene")
    parser.add_argument("--runs", type=int, default=7, help="how many of our runs the median is taken from")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(options.build, Path(folder, "out.h5"), max(1, options.runs))
        for name in [options.only] if options.only else TARGETS:
            benchmark.compare(name, TARGETS[name])
        benchmark.time_small_scene()
    return 1 if benchmark.misses else 0


if __name__ == "__main__":
    sys.exit(main())
