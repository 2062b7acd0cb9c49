"""Times Meep's solve_cw on crystal-32. Runs alone or under mpirun, and prints a line of JSON."""

import argparse
import json
import time

import meep as mp  # type: ignore[import]

import peer_scene as scene
from meep_peer import make_material

CELLS_PER_SIDE = 32  # with the PML
PML_CELLS = 8
RADIUS = 0.35
RESIDUAL = 1e-6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("degree", type=int, help="L of BiCGSTAB(L)")
    degree = parser.parse_args().degree
    mp.verbosity(0)
    side = CELLS_PER_SIDE * scene.STEP
    simulation = mp.Simulation(
        cell_size=mp.Vector3(side, side, side),
        resolution=1 / scene.STEP,
        boundary_layers=[mp.PML(PML_CELLS * scene.STEP)],
        geometry=[mp.Sphere(RADIUS, material=make_material("crystal"))],
        sources=[mp.Source(mp.ContinuousSource(1 / scene.WAVELENGTH), mp.Ez, mp.Vector3(*scene.SOURCE))],
        force_complex_fields=True,
        subpixel_tol=1e-2,
        subpixel_maxeval=100,
    )
    simulation.init_sim()
    start = time.perf_counter()
    converged = simulation.solve_cw(RESIDUAL, 20_000, degree)
    if mp.am_master():
        print(json.dumps({"seconds": time.perf_counter() - start, "converged": bool(converged)}), flush=True)


if __name__ == "__main__":
    main()
