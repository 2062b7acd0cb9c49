"""What a law needs to know about a scene, and small changes to one."""

import numpy as np

from .changes import members
from .materials import VARYING, kind_of


def is_graded(scene):
    return "step" not in scene["grid"] or "refine" in scene["grid"]


def has_formula(scene):
    return any(kind_of(name) in VARYING for name in scene["materials"])


def periodic_axes(scene):
    return [name for name, axis in scene["domain"].items() if "periodic" in axis["boundary"]]


def has_any_period(scene):
    """A box with one end is cut to the range, and so is a formula that fills a period."""
    boxes = [shape for shape in scene["objects"] if shape["type"] == "box" and "translate" not in shape]
    is_cut = (any(np.isinf(box.get(axis, 0)).any() for box in boxes for axis in periodic_axes(scene))
              or any(kind_of(name) in VARYING for name in [scene["background"], *(box["material"] for box in boxes)]))
    return periodic_axes(scene) and not is_graded(scene) and not is_cut


def starts_in_crystal(scene):
    return members(scene["sources"]["a"])[0].get("polarization") == "slow"


def has_two_like_sources(scene):
    """The two waves of a crystal differ in their Bloch vectors."""
    return len(scene["sources"]) == 2 and not starts_in_crystal(scene)


def outer_materials(scene):
    """Those that may reach an open side."""
    sides = [axis for axis, entries in scene["domain"].items() if "pml" in entries["boundary"]]
    endless = [shape["material"] for shape in scene["objects"] if shape["type"] == "box"
               and any(np.isinf(shape.get(axis, np.inf)).any() for axis in sides)]
    return [scene["background"], *endless] if sides else []


def couples(material):
    """Whether its tensors may have off-diagonal elements."""
    is_turned = any(key in str(material) for key in ("rotate", "optic_axis", "coordinates", "direction"))
    return is_turned or any(np.ndim(material.get(key, 1)) == 2 for key in ("epsilon", "mu"))


def without(scene, *monitors):
    kept = {name: monitor for name, monitor in scene["monitors"].items() if name not in monitors}
    return {**scene, "monitors": {"fields": "none", **kept}}


def in_either_method(scene, dice):
    """What holds for each step holds for a run of any length."""
    if len(scene["domain"]) == 3 or dice.chance(0.7):
        return scene
    has_energy = "general" not in map(kind_of, scene["materials"])  # with loss, a gyrotropic constant defines none
    return {**scene, "method": "fdtd", "time": {"steps": 1200, "precision": "double"},
            "monitors": {**scene["monitors"], **({"stored": {"type": "energy"}} if has_energy else {})}}
