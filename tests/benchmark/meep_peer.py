"""Times Meep's steps on a sphere, for each size of loop tile. Runs alone or under mpirun, and prints a line of JSON."""

import argparse
import math
import time
from typing import Any

import meep as mp  # type: ignore[import]

import peer_scene as scene

WARM_UP_STEPS = 2  # the first step allocates arrays and connects the chunks
BATCHES = 3
STEPS_PER_BATCH = 8


def make_material(name: str) -> Any:
    if name == "isotropic":
        return mp.Medium(epsilon=scene.ISOTROPIC_EPSILON)
    crystal = mp.Medium(epsilon_diag=mp.Vector3(*scene.CRYSTAL_EPSILON))
    for axis, degrees in scene.CRYSTAL_TURNS:
        crystal.rotate(mp.Vector3(*axis), math.radians(degrees))
    return crystal


def make_simulation(material: Any, tile: int) -> Any:
    side = scene.CELLS_PER_SIDE * scene.STEP
    frequency = 1 / scene.WAVELENGTH
    return mp.Simulation(
        cell_size=mp.Vector3(side, side, side),
        resolution=1 / scene.STEP,
        boundary_layers=[mp.PML(scene.PML_CELLS * scene.STEP)],
        geometry=[mp.Sphere(scene.RADIUS, material=material)],
        sources=[mp.Source(mp.GaussianSource(frequency, fwidth=frequency), mp.Ez, mp.Vector3(*scene.SOURCE))],
        # Averaging to the default tolerance takes minutes, and a step costs the same either way.
        subpixel_tol=1e-2,
        subpixel_maxeval=100,
        loop_tile_base_db=tile,
        loop_tile_base_eh=tile,
    )


def time_steps(fields: Any, steps: int) -> float:
    mp.all_wait()
    start = time.perf_counter()
    for _ in range(steps):
        fields.step()
    mp.all_wait()
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("material", choices=["crystal", "isotropic"])
    parser.add_argument("--tiles", type=int, nargs="+", default=[0, 10000, 50000], help="cells a tile; 0 for none")
    options = parser.parse_args()
    mp.verbosity(0)
    processes = f"{mp.count_processors()} MPI ranks" if mp.count_processors() > 1 else "1 process"

    rates = {}
    structure = None
    for tile in options.tiles:
        simulation = make_simulation(make_material(options.material), tile)
        simulation.structure = structure  # the tiles belong to the fields, so the averaging is done only once
        simulation.init_sim()
        structure, fields = simulation.structure, simulation.fields
        assert fields.is_real
        cells = fields.gv.nx() * fields.gv.ny() * fields.gv.nz()
        time_steps(fields, WARM_UP_STEPS)
        seconds = min(time_steps(fields, STEPS_PER_BATCH) for _ in range(BATCHES))
        rates[f"{processes}, {f'tiles of {tile}' if tile else 'no tiles'}"] = cells * STEPS_PER_BATCH / seconds
        simulation.fields = fields = None  # frees them before the next are made
    if mp.am_master():
        scene.print_result(rates, cells, "single" if mp.is_single_precision() else "double", mp.__version__)


if __name__ == "__main__":
    main()
