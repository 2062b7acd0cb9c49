"""Times the reading and sampling of large meshes and of many objects, beside the solve of crystal-100."""

import math
import random
import statistics
import struct
from pathlib import Path
from typing import Callable

import large_scenes
from harness import Harness, run_json

RUNS = 3
# Of the objects: two cells across.
RADIUS = 0.05

Point = tuple[float, float, float]


def sphere_triangles(count: int) -> list[tuple[Point, Point, Point]]:
    """At least that many, on the sphere of crystal-100."""
    rings = math.ceil(math.sqrt(count / 4) + 0.5)

    def point(ring: int, sector: int) -> Point:
        theta, phi = math.pi * ring / rings, math.pi * (sector % (2 * rings)) / rings
        across = math.sin(theta) if ring < rings else 0
        return across * math.cos(phi), across * math.sin(phi), math.cos(theta)

    quads = [(point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1))
             for i in range(rings) for j in range(2 * rings)]
    return [triangle for a, b, c, d in quads for triangle in ((a, b, c), (a, c, d)) if len(set(triangle)) == 3]


def mesh(folder: Path, count: int) -> list[str]:
    triangles = sphere_triangles(count)
    records = (struct.pack("<12fH", 0, 0, 0, *a, *b, *c, 0) for a, b, c in triangles)
    (folder / f"{count}.stl").write_bytes(struct.pack("<80xI", len(triangles)) + b"".join(records))
    return [f"{{type: mesh, file: {count}.stl, material: body}}"]


def lattice(_folder: Path, count: int) -> list[str]:
    """Its steps are no multiples of a cell, so each copy cuts the grid in its own way."""
    return [f"{{type: sphere, center: [-1.8, -1.8, -1.8], radius: {RADIUS}, material: body, repeat: ["
            f"{{step: [0.1493, 0, 0], count: 25}}, {{step: [0, 0.1871, 0], count: 20}}, "
            f"{{step: [0, 0, 0.1889], count: {count // 500}}}]}}"]


def listed(_folder: Path, count: int) -> list[str]:
    generator = random.Random(1)
    centres = ([round(generator.uniform(-1.8, 1.8), 5) for _ in range(3)] for _ in range(count))
    return [f"{{type: sphere, center: {centre}, radius: {RADIUS}, material: body}}" for centre in centres]


TARGETS: dict[str, tuple[Callable[[Path, int], list[str]], int, str]] = {
    "sampling-mesh": (mesh, 100_000, "triangles"),
    "sampling-lattice": (lattice, 10_000, "copies"),
    "sampling-objects": (listed, 10_000, "objects"),
}


def time_sampling(harness: Harness, objects: list[str], runs: int) -> float:
    """Of crystal-100 with these objects in place of its sphere."""
    lines = large_scenes.scene_of(100).read_text(encoding="utf-8").splitlines()
    place = lines.index("objects:") + 1
    lines[place:place + 1] = [f"  - {text}" for text in objects]
    scene = harness.folder / "sampling.yaml"
    scene.write_text("\n".join(lines), encoding="utf-8")
    return statistics.median(run_json(harness.baseline, "--sampling", scene)[0] for _ in range(runs))


def compare(harness: Harness, name: str, runs: int) -> None:
    print(name)
    make, count, things = TARGETS[name]
    fewer, ours = (time_sampling(harness, make(harness.folder, n), runs) for n in (count // 10, count))
    solve = large_scenes.solve(harness, large_scenes.scene_of(100), "auto", 1)["wall"]
    harness.show(f"{count:,} {things}", f"{ours:.2f} s against {solve:.1f} s for crystal-100: 1/{solve / ours:.0f}",
                 "1/10", ours < solve / 10)
    harness.show("a tenth as many", f"{fewer:.2f} s: {ours / fewer:.1f}x", "10x", ours <= 10 * fewer)
