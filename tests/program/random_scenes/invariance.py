"""Two ways to write one experiment give the same results."""

import numpy as np

from .changes import METRES, Change, in_physics_convention, members
from .comparing import CUT_CELL, ROUND_OFF, SAMPLING, SECOND_ORDER, only, require_same
from .dice import AXES
from .running import Unjudged
from .traits import has_formula, in_either_method, periodic_axes, starts_in_crystal, without


def require_same_on_another_grid(what, scene, found, wanted):
    """How objects share their loss, and a dipole's reference on a graded grid, are known only to second order.

    So is a formula that jumps at the end of a period.
    """
    def is_exact(path):
        return path[:2] not in [("loss", "objects"), ("loss", "background"), ("emitted", "reference"),
                                ("emitted", "purcell")]

    require_same(what, found, wanted, SECOND_ORDER)
    if not (has_formula(scene) and periodic_axes(scene)):
        require_same(what, only(found, is_exact), only(wanted, is_exact), SAMPLING)


def changed_rows(rows, change, scene):
    """The results that a change of axes should lead to."""
    normal = members(scene["sources"]["a"])[0].get("direction", "+z")[1]
    signs = [change.sign(AXES[(AXES.index(normal) + n) % 3]) for n in (1, 2)]

    def changed(path, values):
        if path[0] == "rt" and len(path) > 2:
            order = ",".join(str(sign * int(number)) for sign, number in zip(signs, path[2].split(",")))
            path = (*path[:2], order, *path[3:])
        if path[-1] in ("E", "H"):
            values = np.array((change.vector if path[-1] == "E" else change.axial_vector)(values))
        return path, -values if path[0] == "plane" and change.mirror in scene["monitors"]["plane"] else values

    return [dict(changed(*result) for result in row.items()) for row in rows]


def axes(scene, program, dice):
    """Renaming the axes in cyclic order, or taking the mirror image, does the same to the results."""
    # A crystal's own waves get their sign by a rule that a mirror does not keep.
    mirror = "" if starts_in_crystal(scene) or dice.chance(0.5) else dice.choice(AXES)
    change = Change(mirror=mirror, turns=0 if mirror else dice.choice([1, 2]))
    scene = in_either_method(without(scene, "fields", *["pol"] * bool(mirror)), dice)

    def is_comparable(path):
        return path[0] != "far" or path[1] in ("power", "monostatic_rcs") or (not mirror and len(scene["domain"]) == 2)

    answers = program.solve(scene), program.solve(change.scene(scene))
    if answers[0].cut_pulses() != answers[1].cut_pulses():
        raise Unjudged("the runs end at different times within their pulses")
    wanted, found = changed_rows(answers[0].rows, change, scene), answers[1].rows
    require_same_on_another_grid("in other axes", scene, only(found, is_comparable), only(wanted, is_comparable))


def units(scene, program, dice):
    """Maxwell's equations have no scale, and the other convention conjugates all numbers in and out."""
    scene = in_either_method(scene, dice)
    changed = Change(factor=dice.choice([1, 1000, 0.37, 0.001]), unit=dice.choice(list(METRES))).scene(scene)
    changed = in_physics_convention(changed) if dice.chance(0.5) else changed
    require_same("in other units", program.solve(changed).rows, program.solve(scene).rows,
                 SAMPLING if "time" in scene or has_formula(scene) else ROUND_OFF)


def wrapping(scene, program, dice):
    """One period is as good as another."""
    axis = dice.choice(periodic_axes(scene))
    shift = scene["grid"]["step"] * dice.choice([-3, -2, -1, 1, 2, 3])
    scene = without(scene, "fields", "plane", "box", "out")
    moved = {**scene["domain"][axis], "range": [end + shift for end in scene["domain"][axis]["range"]]}
    found = program.solve({**scene, "domain": {**scene["domain"], axis: moved}}).rows
    require_same_on_another_grid("in another period", scene, found, program.solve(scene).rows)


def hiding(scene, program, dice):
    """An object that another covers exactly has no effect."""
    scene = without(scene, "fields")
    hidden = {**scene["objects"][0], "material": "hidden"}
    scene = {**scene, "materials": {**scene["materials"], "hidden": {"epsilon": dice.choice([3, 2 - 1j, -9 - 1j])}}}
    found, wanted = (only(program.solve(each).rows, lambda path: "objects" not in path)
                     for each in ({**scene, "objects": [hidden, *scene["objects"]]}, scene))
    require_same("with a hidden object", found, wanted, CUT_CELL)
