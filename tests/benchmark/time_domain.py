"""Times the time-domain solver beside Meep and openEMS, on the same cores and the same grid."""

import os
import re
import statistics
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import SCENES, Harness, run_json
from peer_scene import CELLS_PER_SIDE, PML_CELLS, STEP
from peers import Peer, time_meep, time_openems


@dataclass(frozen=True)
class Targets:
    material: str
    peer: str
    speed_up: float
    bytes_per_cell: float


TARGETS = {
    "fdtd-crystal-160": Targets("crystal", "Meep", 6, 100),
    "fdtd-isotropic-160": Targets("isotropic", "openEMS", 3, 50),
}
SET_UP_STEPS = 200  # the set-up may take as long as this many steps
CORES = 2
RUNS = 3
STEPS = 1000
LARGE_CELLS_PER_SIDE = 345  # ten times the cells
LARGE_STEPS = 200


@contextmanager
def pinned() -> Iterator[int]:
    """Keeps the programs started meanwhile to the same cores, and gives their number."""
    allowed = os.sched_getaffinity(0)
    cores = sorted(allowed)[:CORES]
    os.sched_setaffinity(0, cores)
    try:
        yield len(cores)
    finally:
        os.sched_setaffinity(0, allowed)


def write_large_scene(scene: Path, folder: Path) -> Path:
    step = STEP * (CELLS_PER_SIDE - 2 * PML_CELLS) / (LARGE_CELLS_PER_SIDE - 2 * PML_CELLS)
    text, changes = re.subn(rf"\bstep: {re.escape(str(STEP))}\b", f"step: {step!r}", scene.read_text())
    if changes != 1:
        sys.exit(f"{scene} should have one grid step of {STEP}, as the peers do")
    large = folder / scene.name
    large.write_text(text)
    return large


def rate(run: dict[str, Any]) -> float:
    """Cell updates a second, with the PML."""
    return float(run["cells"] * run["steps"] / run["solve_seconds"])


def millions(cells_per_second: float) -> str:
    return f"{cells_per_second / 1e6:.0f} Mcell/s"


def show_peer(harness: Harness, peer: Peer, cells: int) -> None:
    if peer.cells != cells:
        sys.exit(f"the grids differ: {peer.name} has {peer.cells} cells and afdfd has {cells}")
    harness.show(f"{peer.name} {peer.version}", f"{millions(peer.rate)}, {peer.precision} precision; {peer.setting}")
    for setting, tried in peer.tried.items():
        if setting != peer.setting:
            harness.show("", f"{millions(tried)} with {setting}")
    if peer.note:
        harness.show("", peer.note)


def show_costs(harness: Harness, runs: list[dict[str, Any]], targets: Targets, bandwidth: float) -> None:
    memory = max(run["peak_memory_bytes"] for run in runs)
    per_cell = memory / runs[0]["cells"]
    harness.show("peak memory", f"{memory / 1e6:.0f} MB, {per_cell:.1f} bytes a cell",
                 f"{targets.bytes_per_cell} bytes", per_cell <= targets.bytes_per_cell)
    step_seconds = statistics.median(run["solve_seconds"] / run["steps"] for run in runs)
    traffic = runs[0]["bytes_per_step"] / step_seconds
    harness.show("memory bandwidth", f"{traffic / 1e9:.1f} GB/s, {traffic / bandwidth:.0%} of the measured "
                 f"{bandwidth / 1e9:.1f}")
    set_up = statistics.median(run["wall"] - run["solve_seconds"] for run in runs)
    harness.show("set-up", f"{set_up:.2f} s, as long as {set_up / step_seconds:.0f} steps",
                 f"{SET_UP_STEPS} steps", set_up <= SET_UP_STEPS * step_seconds)


def compare(harness: Harness, name: str, count: int) -> None:
    targets = TARGETS[name]
    scene = SCENES / "benchmarks" / f"{name}.yaml"
    with pinned() as cores:
        def solve(scene: Path, count: int, steps: int, *flags: str) -> list[dict[str, Any]]:
            return harness.solve(scene, count, "--set", f"steps={steps}", "--threads", str(cores), *flags)

        runs = solve(scene, count, STEPS)
        rates = sorted(map(rate, runs))
        ours, cells = statistics.median(rates), runs[0]["cells"]
        print(f"{name}: {cells} cells with the PML; {runs[0]['kernel']} kernel; {cores} core{'s' * (cores > 1)}")
        harness.show("afdfd", f"{millions(ours)} ({rates[0] / 1e6:.0f} to {rates[-1] / 1e6:.0f}), "
                     f"{runs[0]['precision']} precision")

        peer = meep = time_meep(targets.material, cores)
        show_peer(harness, meep, cells)
        if targets.peer == "openEMS":
            peer = time_openems(cores)
            show_peer(harness, peer, cells)
        speed_up = ours / peer.rate
        harness.show("speed", f"{speed_up:.2f}x {peer.name}", f"{targets.speed_up}x", speed_up >= targets.speed_up)
        show_costs(harness, runs, targets, run_json(harness.baseline, "--bandwidth")[1]["bytes_per_second"])

        large = solve(write_large_scene(scene, harness.folder), 1, LARGE_STEPS)[0]
        harness.show(f"{large['cells'] / cells:.1f} times the cells",
                     f"{millions(rate(large))}, {rate(large) / ours:.0%} of the rate above")
        double = rate(solve(scene, 1, STEPS, "--precision", "double")[0])
        harness.show("double precision", f"{millions(double)}, {double / meep.rate:.2f}x Meep in {meep.precision}")
