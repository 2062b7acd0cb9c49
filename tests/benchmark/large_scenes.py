"""Times the iterative solver beside Meep's solve_cw and our direct solve, and measures how it grows."""

import math
import os
import statistics
from functools import cache
from pathlib import Path
from typing import Any, Callable

import peers
from harness import SCENES, Harness, run_json

RUNS = 3
SIDES = (32, 48, 64, 96, 128)


def scene_of(side: int) -> Path:
    return SCENES / "benchmarks" / f"crystal-{side}.yaml"


@cache
def solve(harness: Harness, scene: Path, solver: str, runs: int) -> dict[str, Any]:
    """The median run's statistics, with the probe's field and the predicted memory."""
    command = (harness.program, scene, "--json", "--quiet", "--solver", solver, "-o", harness.folder / "out.h5")
    wall, report = sorted((run_json(*command) for _ in range(runs)), key=lambda run: run[0])[runs // 2]
    return {**report["stats"], "wall": wall,
            "field": [complex(*value) for value in report["rows"][0]["monitors"]["point"]["E"]],
            "predicted": run_json(*command, "--dry-run")[1]["stats"]["predicted_memory_bytes"]}


def show_prediction(harness: Harness, name: str, stats: dict[str, Any]) -> None:
    predicted, measured = stats["predicted"] / 1e6, stats["peak_memory_bytes"] / 1e6
    excess = predicted / measured - 1
    harness.show(name, f"{predicted:.0f} MB for {measured:.0f} MB: {excess:+.0%}", "25%", abs(excess) <= 0.25)


def beside_meep(harness: Harness, runs: int) -> None:
    ours = solve(harness, scene_of(32), "iterative", runs)
    seconds, setting = peers.time_meep_cw(len(os.sched_getaffinity(0)))
    gain = seconds / ours["wall"]
    harness.show("time", f"{ours['wall']:.2f} s against {seconds:.1f} s ({setting}): {gain:.0f}x", "10x", gain >= 10)
    show_prediction(harness, "predicted memory", ours)


def beside_direct(harness: Harness, runs: int) -> None:
    ours, direct = solve(harness, scene_of(48), "iterative", runs), solve(harness, scene_of(48), "mumps", 1)
    gain = direct["wall"] / ours["wall"]
    harness.show("time", f"{ours['wall']:.1f} s against {direct['wall']:.1f} s: {gain:.1f}x", "3x", gain >= 3)
    size = max(abs(q) for q in direct["field"])
    difference = max(abs(p - q) for p, q in zip(ours["field"], direct["field"])) / size
    harness.show("probe field", f"{difference:.0e} from the direct solve's", "1e-4", difference <= 1e-4)
    show_prediction(harness, "predicted memory", ours)
    show_prediction(harness, "of the direct solve", direct)


def a_million_cells(harness: Harness, _runs: int) -> None:
    ours, direct = solve(harness, scene_of(100), "auto", 1), solve(harness, scene_of(48), "mumps", 1)
    ratio = ours["wall"] / direct["wall"]
    harness.show("time", f"{ours['wall']:.1f} s, {ours['iterations']} iterations: {ratio:.1f}x direct crystal-48", "5x",
                 ratio <= 5)
    harness.show("peak memory", f"{ours['peak_memory_bytes'] / 1e6:.0f} MB", "2 GB", ours["peak_memory_bytes"] < 2e9)
    show_prediction(harness, "predicted memory", ours)


def growth(harness: Harness, _runs: int) -> None:
    """Of crystal-32 on finer grids, and of crystal-100 with its sphere and its range scaled alike."""
    small, large = (scene_of(side).read_text(encoding="utf-8") for side in (32, 100))
    series: dict[str, Callable[[int], str]] = {
        "finer grid": lambda side: small.replace("step: 0.05", f"step: 0.8/{side - 16}"),
        "larger scene": lambda side: (large.replace("[-2, 2]", f"[{(20 - side) / 40}, {(side - 20) / 40}]")
                                      .replace("radius: 1,", f"radius: {(side - 20) / 80},")),
    }
    for name, text_at in series.items():
        found = []
        for side in SIDES:
            scene = harness.folder / f"{name} {side}.yaml"
            scene.write_text(text_at(side), encoding="utf-8")
            found.append(solve(harness, scene, "iterative", 1))
            show_prediction(harness, f"{name}, {side}^3", found[-1])
            harness.show("", f"{found[-1]['wall']:.1f} s, {found[-1]['iterations']} iterations")
        cells = [math.log(stats["cells"]) for stats in found]
        time, memory = (statistics.linear_regression(cells, [math.log(stats[key]) for stats in found]).slope
                        for key in ("wall", "peak_memory_bytes"))
        harness.show("powers of the cells", f"time {time:.2f}, memory {memory:.2f}")


TARGETS: dict[str, Callable[[Harness, int], None]] = {
    "iterative-32": beside_meep,
    "iterative-48": beside_direct,
    "iterative-100": a_million_cells,
    "iterative-growth": growth,
}


def compare(harness: Harness, name: str, runs: int) -> None:
    print(name)
    TARGETS[name](harness, runs)
