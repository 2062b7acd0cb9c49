"""Times the refusal of input that is past a limit, and the growth of cost below the limits."""

import os
import statistics
import struct
import subprocess
import sys
from pathlib import Path
from typing import Callable

from harness import Harness
from sampling import mesh

TARGETS = ("limits-refusals", "limits-growth")
RUNS = 3
MOST_SECONDS = 1
MOST_MEGABYTES = 200
# Of ten times the job. Sorting or indexing costs a little over ten times as much; a square law would cost 100.
MOST_GROWTH = 15

LINE = """\
wavelength: 1
domain: {z: {range: [0, 1], boundary: pml}}
sources: {w: {type: plane_wave, direction: +z, polarization: s}}
monitors: {rt: {type: diffraction}}
"""
CUBE = """\
wavelength: 10
domain: {x: &wall {range: [-1.2, 1.2], boundary: pec}, y: *wall, z: *wall}
grid: {step: 0.3}
materials: {body: {epsilon: 2-1j}}
sources: {d: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}}
"""
FILM = "objects: [{type: box, z: [0.4, 0.6], material: m}]\n"


def chain(count: int, first: str) -> str:
    return f"{LINE}parameters:\n  p0: {first}\n" + "".join(f"  p{n + 1}: p{n} + 1\n" for n in range(count))


def sweep(*counts: int) -> str:
    return (f"{LINE}parameters: {{p0: 1, p1: 1}}\nmaterials: {{m: {{epsilon: p0 + p1}}}}\n{FILM}sweep:\n"
            + "".join(f"  p{n}: {{from: 1, to: 2, count: {count}}}\n" for n, count in enumerate(counts)))


def table(folder: Path, rows: int) -> str:
    with open(folder / "n.csv", "w", encoding="utf-8") as file:
        file.write("wavelength (m),n\n")
        file.writelines(f"{0.5 + n / rows:.9f},1.5\n" for n in range(rows))
    return f"{LINE}materials: {{m: {{index: {{file: n.csv}}}}}}\n{FILM}"


def layers(_folder: Path, count: int) -> str:
    return f"{LINE}grid: {{step: {0.25 / count}}}\nmaterials: {{m: {{epsilon: 2}}}}\nobjects:\n" + "".join(
        f"  - {{type: box, z: [{0.25 + 0.5 * n / count}, {0.25 + 0.5 * (n + 0.5) / count}], material: m}}\n"
        for n in range(count))


def huge_mesh(folder: Path) -> str:
    count = 20_000_001
    (folder / "huge.stl").write_bytes(struct.pack("<80xI", count))
    os.truncate(folder / "huge.stl", 84 + 50 * count)
    return CUBE + "objects: [{type: mesh, file: huge.stl, material: body}]\n"


# Each with some words of its message.
PAST_A_LIMIT: dict[str, tuple[Callable[[Path], str], str]] = {
    "file size": (lambda _: LINE + "# more\n" * 5_000_000, "32 MB"),
    "nesting": (lambda _: LINE + "title: " + "[" * 3_000_000, "200 levels"),
    "aliases": (lambda _: LINE + "a0: &a0 [a]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 10}]\n"
                                                           for n in range(12)), "32 MB"),
    "list": (lambda _: LINE + "objects:\n" + "- 1\n" * 2_000_000, "1000000 values"),
    "expression": (lambda _: chain(0, "(" * 5000 + "1" + ")" * 5000), "200 levels"),
    "cycle": (lambda _: chain(10_000, "p10000"), "depends on itself"),
    "cells": (lambda _: CUBE.replace("step: 0.3", "step: 1e-4"), "1e+11 cells"),
    "sweep points": (lambda _: sweep(1_000_000, 1_000_000), "at most 1000000"),
    "table": (lambda folder: table(folder, 1_000_001), "1000000 lines"),
    "triangles": (huge_mesh, "20000000"),
    "steps": (lambda _: LINE + "method: fdtd\ntime: {step: 1e-20}\n", "would take"),
}

# Each with a size that is usual among large jobs.
JOBS: dict[str, tuple[Callable[[Path, int], str], int]] = {
    "parameters": (lambda _, count: chain(count, "0"), 10_000),
    "listed objects": (layers, 1000),
    "table rows": (table, 50_000),
    "triangles": (lambda folder, count: f"{CUBE}objects: [{mesh(folder, count)[0]}]\n", 100_000),
    "frequencies": (lambda _, count: LINE.replace("1\n", f"{{from: 1, to: 2, count: {count}}}\n", 1), 1000),
    "sweep points": (lambda _, count: sweep(count), 100),
    "steps": (lambda _, count: f"{LINE}method: fdtd\ntime: {{steps: {count}}}\n", 100_000),
}


def measure(harness: Harness, text: str, runs: int, refusal: str = "") -> tuple[float, float]:
    """Seconds and megabytes. GNU time takes them, since a child of ours would inherit our own peak."""
    (harness.folder / "limits.yaml").write_text(text, encoding="utf-8")
    figures = []
    for _ in range(runs):
        done = subprocess.run(["time", "--quiet", "--format", "%e %M", harness.program, "limits.yaml", "--quiet",
                               "--threads", "1"], cwd=harness.folder, capture_output=True, text=True)
        if bool(done.returncode) != bool(refusal) or refusal not in done.stderr:
            sys.exit(f"status {done.returncode}: {done.stderr}")
        figures.append([float(word) for word in done.stderr.split()[-2:]])
    return statistics.median(seconds for seconds, _ in figures), max(kilobytes for _, kilobytes in figures) / 1e3


def compare(harness: Harness, name: str, runs: int) -> None:
    print(name)
    if name == "limits-refusals":
        for limit, (scene, words) in PAST_A_LIMIT.items():
            seconds, megabytes = measure(harness, scene(harness.folder), runs, words)
            harness.show(limit, f"{seconds:.2f} s, {megabytes:.0f} MB", f"{MOST_SECONDS} s, {MOST_MEGABYTES} MB",
                         seconds < MOST_SECONDS and megabytes < MOST_MEGABYTES)
        return
    for things, (job, count) in JOBS.items():
        usual, large = (measure(harness, job(harness.folder, n), runs) for n in (count, 10 * count))
        growth = max(more / less for less, more in zip(usual, large))
        harness.show(things, f"{count:,}: {usual[0]:.2f} s, {usual[1]:.0f} MB; ten times: {large[0]:.2f} s, "
                     f"{large[1]:.0f} MB", f"{MOST_GROWTH}x", growth <= MOST_GROWTH)
