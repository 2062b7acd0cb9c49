"""The laws by name, each with the scenes that suit it."""

from dataclasses import dataclass, field
from typing import Callable

from .agreement import fast_sweep, methods, solvers, sweep, symmetry
from .invariance import axes, hiding, units, wrapping
from .physics import dipole_reciprocity, energy, superposition, wave_reciprocity
from .scenes import draw_scene
from .traits import has_any_period, has_two_like_sources


@dataclass
class Law:
    judge: Callable  # of a scene, the program and dice; it raises Broken or Unjudged
    needs: dict = field(default_factory=dict)
    suits: Callable = bool

    def draw(self, dice):
        return next(filter(self.suits, iter(lambda: draw_scene(dice, **self.needs), None)))


LAWS = {law.judge.__name__: law for law in [
    Law(energy),
    Law(dipole_reciprocity, {"kinds": ["emitter"]}),
    Law(wave_reciprocity, {"kinds": ["grating"]}, lambda scene: "pol" in scene["monitors"]),
    Law(superposition, suits=has_two_like_sources),
    Law(axes),
    Law(units),
    Law(wrapping, suits=has_any_period),
    Law(hiding, suits=lambda scene: "step" in scene["grid"] and scene["objects"][0]["material"] != "pec"),
    Law(symmetry, {"symmetric": True}),
    Law(solvers),
    Law(fast_sweep, {"most_axes": 2}),
    Law(sweep),
    Law(methods, {"most_axes": 2})]}
