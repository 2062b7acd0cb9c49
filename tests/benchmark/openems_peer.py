"""Times openEMS's steps on the isotropic sphere, for each of its vector engines, and prints a line of JSON.

The Python interface cannot choose the engine, so it only builds the geometry, and the program openEMS runs it.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from CSXCAD import ContinuousStructure  # type: ignore[import]

import peer_scene as scene

METRES_PER_UNIT = 1e-6
SPEED_OF_LIGHT = 299792458
STEPS = 200
REPEATS = 2  # further runs of the fastest setting; the best counts


def write_geometry(path: Path) -> None:
    structure = ContinuousStructure()
    grid = structure.GetGrid()
    grid.SetDeltaUnit(METRES_PER_UNIT)
    for axis in "xyz":  # openEMS stores, updates and counts one cell for each line
        grid.SetLines(axis, [(line - scene.CELLS_PER_SIDE // 2) * scene.STEP for line in range(scene.CELLS_PER_SIDE)])
    structure.AddMaterial("body", epsilon=scene.ISOTROPIC_EPSILON).AddSphere([0, 0, 0], scene.RADIUS)
    x, y, z = scene.SOURCE
    structure.AddExcitation("feed", 0, [0, 0, 1]).AddBox([x, y, z], [x, y, z + scene.STEP])
    structure.Write2XML(str(path))


def write_model(path: Path) -> None:
    write_geometry(path)
    frequency = SPEED_OF_LIGHT / (scene.WAVELENGTH * METRES_PER_UNIT)
    model = ElementTree.Element("openEMS")
    fdtd = ElementTree.SubElement(model, "FDTD", NumberOfTimesteps=str(STEPS), endCriteria="1e-300")
    ElementTree.SubElement(fdtd, "Excitation", Type="0", f0=str(frequency), fc=str(frequency / 2))
    ElementTree.SubElement(fdtd, "BoundaryCond",
                           {axis + end: f"PML_{scene.PML_CELLS}" for axis in "xyz" for end in ("min", "max")})
    model.append(ElementTree.parse(path).getroot())
    ElementTree.ElementTree(model).write(path)


def run(model: Path, flags: list[str]) -> tuple[float, int, str]:
    """The cell updates a second by openEMS's own clock, which leaves out the set-up; the cells; the version."""
    done = subprocess.run(["openEMS", model.name, "--dump-statistics", *flags], cwd=model.parent,
                          capture_output=True, text=True)
    version = re.search(r"version v(\S+)", done.stdout)
    if done.returncode != 0 or not version:
        sys.exit(done.stdout + done.stderr)
    lines = model.with_name("openEMS_stats.txt").read_text().splitlines()
    stats = {name.strip(): float(value) for value, name in (line.split("%") for line in lines)}
    return stats["speed (cells/s)"], int(stats["number of cells"]), version[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=2)
    threads = parser.parse_args().threads
    # On one thread, the multithreaded engine is sse-compressed. The basic engine is scalar, and far slower.
    settings = {
        f"multithreaded engine, {threads} thread{'s' * (threads > 1)}":
            ["--engine=multithreaded", f"--numThreads={threads}"],
        "sse-compressed engine, 1 thread": ["--engine=sse-compressed"],
        "sse engine, 1 thread": ["--engine=sse"],
    }
    rates = {}
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "sphere.xml")
        write_model(model)
        for setting, flags in settings.items():
            rates[setting], cells, version = run(model, flags)
        fastest = max(rates, key=rates.__getitem__)
        for _ in range(REPEATS):
            rates[fastest] = max(rates[fastest], run(model, settings[fastest])[0])
    scene.print_result(rates, cells, "single", version)  # every engine stores floats


if __name__ == "__main__":
    main()
