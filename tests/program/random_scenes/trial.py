"""Holds the scene of a seed to a law, and shrinks one that fails."""

from dataclasses import dataclass

from .dice import Dice
from .laws import LAWS
from .running import Broken, Unjudged


@dataclass
class Verdict:
    outcome: str  # held, unjudged or broken
    reason: str
    scene: dict
    runs: list  # each scene that was solved, with its flags


def judge(program, law, seed, scene=None):
    scene = scene or LAWS[law].draw(Dice(f"{law} {seed}"))
    program.history = []
    try:
        LAWS[law].judge(scene, program, Dice(seed))
    except (Broken, Unjudged) as error:
        return Verdict(type(error).__name__.lower(), str(error), scene, program.history)
    return Verdict("held", "", scene, program.history)


def simpler_scenes(scene):
    def less(entries, key):
        return {other: value for other, value in entries.items() if other != key}

    objects = scene["objects"]
    for n in range(len(objects)):
        yield {**scene, "objects": objects[:n] + objects[n + 1:]}
    if scene["background"] != "vacuum":
        yield {**scene, "background": "vacuum"}
    if "refine" in scene["grid"]:
        yield {**scene, "grid": less(scene["grid"], "refine")}
    used = {scene["background"], *(shape["material"] for shape in objects)}
    materials = {name: material for name, material in scene["materials"].items() if name in used}
    for name, material in materials.items():
        if material != {"epsilon": 2}:
            yield {**scene, "materials": {**materials, name: {"epsilon": 2}}}
    for n, shape in enumerate(objects):
        for key in shape.keys() & {"repeat", "rotate"}:
            yield {**scene, "objects": [*objects[:n], less(shape, key), *objects[n + 1:]]}
    if materials != scene["materials"]:
        yield {**scene, "materials": materials}


def shrunk(program, law, seed, verdict):
    """Leaves out whatever takes no part in the failure."""
    for scene in simpler_scenes(verdict.scene):
        simpler = judge(program, law, seed, scene)
        if simpler.outcome == "broken" and simpler.reason.split(":")[0] == verdict.reason.split(":")[0]:
            return shrunk(program, law, seed, simpler)
    return verdict
