"""Times the fast frequency sweep, workers side by side, and a long sweep beside a short one."""

import statistics
from pathlib import Path
from typing import Any, Callable

from harness import SCENES, Harness, run_json

RUNS = 3


def variant(harness: Harness, name: str, old: str, new: str, addition: str = "") -> Path:
    """An example scene with one value replaced."""
    text = (SCENES / f"{name}.yaml").read_text(encoding="utf-8")
    if text.count(old) != 1:
        raise ValueError(f"{name}.yaml should have '{old}' once")
    path = harness.folder / f"{name}.yaml"
    path.write_text(text.replace(old, new) + addition, encoding="utf-8")
    return path


def over_depths(harness: Harness, name: str, depth: str, ends: tuple[float, float], count: int) -> Path:
    return variant(harness, name, f"z: [0, {depth}]", "z: [0, depth]", f"parameters: {{depth: {depth}}}\n"
                   f"sweep: {{depth: {{from: {ends[0]}, to: {ends[1]}, count: {count}}}}}\n")


def fast_sweep(harness: Harness, runs: int) -> None:
    scene = variant(harness, "gmr", "count: if(isotropic, 351, 61)", "count: 601")

    def solve(*flags: str) -> tuple[float, Any]:
        return run_json(harness.program, scene, "--json", "--quiet", "-o", harness.folder / "out.h5", *flags)

    slow_seconds, slow = solve("--every-frequency")
    seconds, fast = sorted((solve() for _ in range(runs)), key=lambda run: run[0])[runs // 2]
    in_full = len({row["frequency"] for row in fast["rows"] if row["solved_in_full"]})
    difference = max(abs(ours["monitors"]["rt"]["R"] - full["monitors"]["rt"]["R"])
                     for ours, full in zip(fast["rows"], slow["rows"], strict=True))
    harness.show("solved in full", f"{in_full} of 601 frequencies", "16", in_full <= 16)
    gain = slow_seconds / seconds
    harness.show("time", f"{seconds:.2f} s against {slow_seconds:.1f} s: {gain:.1f}x", "20x", gain >= 20)
    harness.show("difference in R", f"{difference:.1e}", "1e-4", difference <= 1e-4)


def side_by_side(harness: Harness, runs: int) -> None:
    scene = over_depths(harness, "conical-grating", "0.5", (0.3, 0.5), 40)
    pairs = [[harness.solve(scene, 1, "--threads", threads)[0]["wall"] for threads in ("1", "2")] for _ in range(runs)]
    one, two = (statistics.median(seconds) for seconds in zip(*pairs))
    harness.show("two cores", f"{two:.1f} s against {one:.1f} s on one: {one / two:.2f}x", "1.7x", one / two >= 1.7)


def long_sweep(harness: Harness, runs: int) -> None:
    short = harness.solve(over_depths(harness, "crystal-film", "437 nm", (0.2, 0.7), 1000), runs)[runs // 2]
    long = harness.solve(over_depths(harness, "crystal-film", "437 nm", (0.2, 0.7), 10_000), 1)[0]
    ratio = long["wall"] / 10 / short["wall"]
    harness.show("time for a point", f"{long['wall'] / 10:.2f} ms against {short['wall']:.2f} ms: {ratio:.2f}x", "1.3x",
                 ratio <= 1.3)
    more, less = long["peak_memory_bytes"] / 1e6, short["peak_memory_bytes"] / 1e6
    harness.show("peak memory", f"{more:.0f} MB against {less:.0f} MB: {more / less:.2f}x", "1.3x", more / less <= 1.3)


TARGETS: dict[str, Callable[[Harness, int], None]] = {
    "gmr-601": fast_sweep,
    "conical-grating-40": side_by_side,
    "crystal-film-10000": long_sweep,
}


def compare(harness: Harness, name: str, runs: int) -> None:
    print(name)
    TARGETS[name](harness, runs)
