"""Two ways to solve one scene give the same results."""

import copy

from .comparing import CUT_CELL, FAST_SWEEP, POOR_PML, SECOND_ORDER, gaps, require_same
from .running import Broken, Unjudged
from .traits import has_formula, in_either_method, without


def symmetry(scene, program, dice):
    """A half gives what the whole does."""
    scene = in_either_method(scene, dice)
    whole = {**scene, "domain": {name: {**axis, "symmetry": False} for name, axis in scene["domain"].items()}}
    # Where an object overlaps its image, the later one has more say; most of all over where a formula is sampled.
    bound = CUT_CELL if has_formula(scene) else CUT_CELL / 10
    require_same("folded", program.solve(scene).rows, program.solve(whole).rows, bound)


def solvers(scene, program, dice):
    """All solve the same equations."""
    wanted = program.solve(scene, "--solver", "umfpack").rows
    for solver in program.other_solvers:
        require_same(solver, program.solve(scene, "--solver", solver).rows, wanted)


def fast_sweep(scene, program, dice):
    """Rows from the reduced model are those of full solves."""
    first, width = scene["wavelength"][0], dice.choice([0.003, 0.02, 0.06])
    scene = {**without(scene, "fields"), "wavelength": [first * (1 + width * n / 11) for n in range(12)]}
    require_same("fast", program.solve(scene).rows, program.solve(scene, "--every-frequency").rows, FAST_SWEEP)


def sweep(scene, program, dice):
    """What one point of a sweep leaves for the next does not change the results."""
    scene = copy.deepcopy(scene)
    waves = [source for source in scene["sources"].values() if "theta" in source]
    knobs = {"colour": [(scene["wavelength"], 0)],
             "medium": [(material, key) for material in scene["materials"].values() for key in ("epsilon", "index")
                        if isinstance(material.get(key), (float, complex))],
             "size": [(shape, key) for shape in scene["objects"] for key in ("radius", "height") if key in shape],
             "angle": [(wave, "theta") for wave in waves if all(isinstance(w["polarization"], str) for w in waves)]}
    for name, places in knobs.items():
        for entries, key in places:
            entries[key] = f"{name}*({entries[key]})"
    used = [name for name, places in knobs.items() if places]
    points = [dict.fromkeys(used, 1)]
    for name in dice.choices(used, k=2):
        points.append({**points[-1], name: round(points[-1][name] - 0.04, 2)})
    found = program.solve({**scene, "parameters": points[0], "sweep": points}).rows
    wanted = [row for point in points[1:] for row in program.solve({**scene, "parameters": point}).rows]
    require_same("swept", found[-len(wanted):], wanted)


def methods(scene, program, dice):
    """The two methods differ by no more than the grid's error, so a finer grid brings them together."""
    def gap(fineness):
        factors = {"step": 1 / fineness, "cells_per_wavelength": fineness, "pml_cells": fineness}
        grid = {key: value * factors[key] if key in factors else value for key, value in scene["grid"].items()}
        fine = {**without(scene, "fields"), "grid": grid}
        stepped = program.solve({**fine, "time": {"steps": 6000 * fineness}}, "--method", "fdtd")
        if stepped.warns("still ringing|may be off|absorber|" + POOR_PML):
            raise Unjudged("the time domain doubts its result")
        return max(gaps(stepped.rows, program.solve(fine).rows))

    # Beside a corner the fields converge at first order, and unevenly, so one halving may not show it.
    coarse, _ = gap(1)
    if coarse <= 2 * SECOND_ORDER or gap(2)[0] <= max(2 * SECOND_ORDER, 0.75 * coarse):
        return
    fine, path = gap(4)
    if fine > max(2 * SECOND_ORDER, 0.5 * coarse):
        raise Broken(f"fdtd: {'.'.join(path)} is off by {coarse:.2g}, and by {fine:.2g} with a quarter of the step")
