"""Times the direct solver beside UMFPACK at its default controls."""

import statistics
from dataclasses import dataclass

from harness import SCENES, Harness, run_json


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
RUNS = 7
SMALL_SCENE_SECONDS = 0.1


def compare(harness: Harness, name: str, count: int) -> None:
    targets = TARGETS[name]
    scene = SCENES / "benchmarks" / f"{name}.yaml"
    runs = harness.solve(scene, count, "--solver", "mumps")
    ours = runs[len(runs) // 2]
    peer = run_json(harness.baseline, scene)[1]
    cgemm_rate = run_json(harness.baseline)[1]["flops_per_second"]
    print(f"{name}: {ours['solver']}; {ours['blas']}")

    speed_up = peer["seconds"] / ours["wall"]
    harness.show("time", f"{ours['wall']:.2f} s ({runs[0]['wall']:.2f} to {runs[-1]['wall']:.2f}) against "
                 f"{peer['seconds']:.2f} s: {speed_up:.1f}x", f"{targets.speed_up}x", speed_up >= targets.speed_up)
    memory = max(run["peak_memory_bytes"] for run in runs)
    saving = peer["peak_memory_bytes"] / memory
    harness.show("peak memory", f"{memory / 1e6:.0f} MB against {peer['peak_memory_bytes'] / 1e6:.0f} MB: "
                 f"1/{saving:.1f}", f"1/{targets.memory_saving}", saving >= targets.memory_saving)
    share = statistics.median((run["seconds"] - run["solve_seconds"]) / run["wall"] for run in runs)
    limit = targets.share_outside_solver
    harness.show("outside the solver", f"{share:.1%}", f"{limit:.0%}" if limit else "", not limit or share < limit)
    rate = ours["factor_flops"] / ours["factor_seconds"]
    harness.show("factorisation", f"{rate / 1e9:.0f} GFlop/s, {rate / cgemm_rate:.0%} of cgemm's "
                 f"{cgemm_rate / 1e9:.0f}")


def time_small_scene(harness: Harness, count: int) -> None:
    seconds = statistics.median(run["wall"] for run in harness.solve(SCENES / "fresnel.yaml", count))
    print("fresnel")
    harness.show("time", f"{seconds:.3f} s", f"{SMALL_SCENE_SECONDS} s", seconds < SMALL_SCENE_SECONDS)
