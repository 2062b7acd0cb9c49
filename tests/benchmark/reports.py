"""Measures the size of large reports, and how long each takes to make and to open."""

import statistics
from pathlib import Path

import large_scenes
from harness import SCENES, Harness, run

RUNS = 3
TARGETS = {"report-cloak": SCENES / "cloak.yaml", "report-crystal-100": large_scenes.scene_of(100)}


def compare(harness: Harness, name: str, runs: int) -> None:
    print(name)
    scene, results, page = (harness.folder / f"shown.{ending}" for ending in ("yaml", "h5", "html"))
    # The fields of the whole range, not of a line.
    scene.write_text(TARGETS[name].read_text(encoding="utf-8").replace(", y: [0, 0], z: [0, 0]}", "}"),
                     encoding="utf-8")
    run(harness.program, scene, "-o", results)
    making = statistics.median(run(harness.program, results, "--report", page)[0] for _ in range(runs))
    opener = Path(__file__).with_name("open_page.py")
    opening = statistics.median(float(run("/usr/bin/python3", "-B", opener, page)[1]) for _ in range(runs))
    megabytes = page.stat().st_size / 1e6
    harness.show("making it", f"{making:.1f} s, from {results.stat().st_size / 1e6:.0f} MB of results")
    harness.show("size", f"{megabytes:.1f} MB", "20 MB", megabytes < 20)
    harness.show("opening it", f"{opening:.2f} s to the first plot, in a new browser", "2 s", opening < 2)
