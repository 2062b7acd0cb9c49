"""Random valid scenes of three kinds: gratings, scatterers and emitters. The wavelength is near 1 µm."""

import math

from .changes import Change, wave_frame
from .dice import AXES
from .materials import ANY, ISOTROPIC, UNIFORM, Materials, kind_of
from .shapes import Shapes

IMPEDANCE = 376.730313668
KINDS = ("grating", "scatterer", "emitter")
# By the number of axes. Exact laws hold on any grid, so these are as coarse as still shows each shape.
STEP = {1: 0.02, 2: 0.05, 3: 0.07}
OPEN_CELLS = {1: (30, 60), 2: (14, 20), 3: (9, 10)}
CLOSED_CELLS = {1: (20, 50), 2: (6, 24), 3: (4, 7)}
PML_CELLS = {1: 20, 2: 12, 3: 8}


def draw_scene(dice, kinds=KINDS, most_axes=3, symmetric=False):
    return Draft(dice, dice.choice(kinds), most_axes, symmetric).scene()


class Draft:
    def __init__(self, dice, kind, most_axes, symmetric):
        self.dice, self.kind = dice, kind
        least_axes = 2 if kind == "scatterer" or (symmetric and kind == "grating") else 1
        count = max(least_axes, min(most_axes, dice.choices([1, 2, 3], [2, 6, 2])[0]))
        self.axes = dice.sample(AXES, count)
        self.normal = self.axes[0]  # waves enter along it
        self.heading = dice.choice("+-")
        self.step = STEP[count]
        candidates = self.axes if kind == "emitter" else self.axes[1:]
        self.mirrors = dice.sample(candidates, dice.randint(1, len(candidates))) if symmetric else []
        self.domain = {axis: self.domain_axis(axis) for axis in self.axes}
        self.open = [axis for axis in self.axes if "pml" in self.domain[axis]["boundary"]]
        self.walled = [axis for axis in self.axes[1:] if {"pec", "pmc"} & set(self.domain[axis]["boundary"])]
        self.materials = Materials(dice, self.axes, self.mirrors)

    def scene(self):
        scene = {"length_unit": "um", "wavelength": [self.dice.between(0.9, 1.2)], "domain": self.domain,
                 "grid": self.grid(), "materials": self.materials.drawn, "background": self.background()}
        layers = self.layers()
        scene["objects"] = layers + self.objects()
        if self.kind == "emitter":
            scene["sources"] = {"a": self.dipoles(), "b": self.dipoles()}
        else:
            scene["sources"] = self.waves(scene["background"], bool(layers))
            if "theta" not in scene["sources"]["a"] and self.dice.chance(0.4):
                scene["sources"]["b"] = self.dipoles()
        scene["monitors"] = self.monitors(scene, bool(layers))
        return scene

    def boundary(self, axis):
        dice = self.dice
        wall = dice.choice(["pec", "pmc"])
        if self.kind == "emitter":
            sides = dice.choice([["pml", "pml"], ["pml", "pml"], ["periodic"] * 2, ["periodic"] * 2,
                                 dice.sample(["pml", wall], 2), [wall, dice.choice(["pec", "pmc"])]])
            return [sides[0]] * 2 if axis in self.mirrors else sides
        if axis == self.normal:
            return ["pml", wall if dice.chance(0.2) else "pml"][::int(self.heading + "1")]
        if self.kind == "scatterer" and (axis == self.axes[1] or dice.chance(0.3)):
            return ["pml", "pml"]
        return [wall, wall] if axis == self.axes[1] and dice.chance(0.15) else ["periodic", "periodic"]

    def domain_axis(self, axis):
        boundary = self.boundary(axis)
        cells = self.dice.randint(*(OPEN_CELLS if "pml" in boundary else CLOSED_CELLS)[len(self.axes)])
        if axis in self.mirrors:
            half = round((cells + 1) // 2 * self.step, 6)
            return {"range": [-half, half], "boundary": boundary, "symmetry": True}
        first = -self.dice.randint(0, cells)
        return {"range": [round(n * self.step, 6) for n in (first, first + cells)], "boundary": boundary}

    def grid(self):
        count = len(self.axes)
        grid = {"pml_cells": 6 if len(self.open) == 3 else PML_CELLS[count]} if self.open else {}
        if count < 3 and self.dice.chance(0.1):
            grid = {}
        style = "step" if self.mirrors else self.dice.weighted(step=6, refine=2, graded=2 * (count < 3))
        if style == "graded":
            return {**grid, "cells_per_wavelength": self.dice.randint(10, 14) * (3 - count)}
        if style == "refine":
            axis = self.dice.choice(self.axes)
            at = self.dice.between(*self.room()[axis])
            grid["refine"] = [{axis: [at, at], "step": round(0.6 * self.step, 6)}]
        return {**grid, "step": self.step}

    def room(self, margin=2.2, beyond=0):
        """The range, less some cells at each open side. A periodic one reaches beyond its ends, so that things wrap."""
        def inset(side):
            return {"pml": margin, "periodic": -beyond}.get(side, 0) * self.step

        return {name: [axis["range"][0] + inset(axis["boundary"][0]), axis["range"][1] - inset(axis["boundary"][1])]
                for name, axis in self.domain.items()}

    def point(self):
        room = self.room()
        return [self.dice.coordinate(*room[axis], self.step) if axis in room else 0 for axis in AXES]

    def background(self):
        if self.dice.chance(0.55):
            return "vacuum"
        if self.kind == "emitter":
            return self.materials.add(*(kind for kind in ANY if kind != "metal"))
        is_crystal = self.dice.chance(0.3) and not self.mirrors and not self.walled
        return self.materials.add(*(["crystal", "gyrotropic"] if is_crystal else ISOTROPIC))

    def layers(self):
        """A substrate, perhaps with a coating."""
        if self.normal in self.mirrors or self.dice.chance(0.55):
            return []
        low, high = self.room()[self.normal]
        start, face = Shapes(self.dice, {}, self.step).span(low, high)[::int(self.heading + "1")]
        end = math.inf if self.heading == "+" else -math.inf
        kinds = ISOTROPIC if self.dice.chance(0.5) else UNIFORM
        layers = [{"type": "box", self.normal: sorted([face, end]), "material": self.materials.add(*kinds)}]
        if self.dice.chance(0.3):
            layers.append({"type": "box", self.normal: sorted([start, face]), "material": self.materials.add(*UNIFORM)})
        return layers

    def objects(self):
        room = self.room(beyond=0 if self.mirrors else 2)
        shapes = Shapes(self.dice, room, self.step)
        objects = []
        for _ in range(self.dice.randint(1, 2 if self.mirrors else 3)):
            shape = shapes.any()
            if shape["type"] == "box" and self.kind != "emitter":
                shape = {**{axis: shapes.span(*room[axis]) for axis in self.open}, **shape}
            is_conductor = self.dice.chance(0.12)
            if is_conductor and shape["type"] == "box" and "translate" not in shape and self.dice.chance(0.5):
                across = self.dice.choice([axis for axis in self.axes if axis in shape])
                shape[across] = [shape[across][0]] * 2  # a sheet
            copies = [{**shape, "material": "pec" if is_conductor else self.materials.add()}]
            if "rotate" in shape and not is_conductor and not self.mirrors and self.dice.chance(0.3):
                copies[0]["carry_material"] = True
            for axis in self.mirrors:
                copies += [Change(mirror=axis).shape(copy) for copy in copies]
            objects += copies
        return objects

    def dipoles(self):
        """Their strength gives fields of about 1 V/m."""
        is_electric = self.dice.chance(0.65)
        strength = 1e-6 ** (len(self.axes) - 1) / (IMPEDANCE if is_electric else 1)
        moment = self.dice.complex_vector()
        if self.dice.chance(0.3):
            kept = self.dice.randrange(3)
            moment = [value * (n == kept) for n, value in enumerate(moment)]
        dipoles = [{"type": "dipole" if is_electric else "magnetic_dipole", "at": self.point(),
                    "moment": [strength * value for value in moment]}]
        for axis in self.mirrors:
            parity = self.dice.choice([1, -1])
            images = [Change(mirror=axis).source(dipole, len(self.axes)) for dipole in dipoles]
            dipoles += [{**image, "moment": [parity * value for value in image["moment"]]} for image in images]
        return dipoles

    def waves(self, background, is_layered):
        """Two, in one direction."""
        dice = self.dice
        wave = {"type": "plane_wave", "direction": self.heading + self.normal}
        across = [AXES[(AXES.index(self.normal) + n) % 3] for n in (1, 2)]
        barred = self.mirrors + self.walled
        if not barred and dice.chance(0.7):
            wave.update(theta=dice.between(0, 60), phi=dice.choice([0, 90, dice.between(0, 360), dice.between(0, 360)]))
        elif barred and not self.walled and set(across) - set(barred) and dice.chance(0.5):
            wave.update(theta=dice.between(-60, 60), phi=90 * (across[0] in barred))
        if self.kind == "scatterer" and not is_layered and not self.mirrors and dice.chance(0.2):
            room = self.room(margin=1.1)
            wave["total_field"] = {"type": "box", **{axis: room[axis] for axis in self.open}}
        if self.walled:
            side = self.walled[0]
            along = side if self.domain[side]["boundary"][0] == "pec" else across[side == across[0]]
            return {"a": {**wave, "polarization": [int(axis == along) for axis in AXES]}}
        if kind_of(background) in ("crystal", "gyrotropic"):
            return {"a": {**wave, "polarization": "slow"}, "b": {**wave, "polarization": "fast"}}
        if self.kind == "scatterer" and len(self.axes) == 2 and dice.chance(0.2):
            focus = [value * (axis not in self.mirrors) for axis, value in zip(AXES, self.point())]
            wave.update(type="gaussian_beam", waist=dice.between(0.8, 1.5), focus=focus, theta=wave.get("theta", 0) / 2)
        _, s, p = wave_frame(wave)
        mixed = (s * dice.complex_vector()[0] + p * dice.complex_vector()[0]).tolist()
        pair = ["s", "p"] if self.mirrors else dice.sample(["s", "p", "rcp", "lcp", mixed], 2)
        return {name: {**wave, "polarization": polarization} for name, polarization in zip("ab", pair)}

    def monitors(self, scene, is_layered):
        room = self.room(margin=1)
        shapes = Shapes(self.dice, room, self.step)
        across = self.dice.choice(self.axes)
        monitors = {"near": {"type": "probe", "at": self.point()}, "other": {"type": "probe", "at": self.point()},
                    "plane": {"type": "flux", across: [self.dice.coordinate(*room[across], self.step)] * 2},
                    "box": {**shapes.upright_box(), "type": "flux"},
                    "out": {"type": "flux", **{axis: self.domain[axis]["range"] for axis in self.axes}},
                    "loss": {"type": "absorption"},
                    "fields": {"type": "fields", "tensors": True} if self.dice.chance(0.3) else "none"}
        is_plain = kind_of(scene["background"]) in ("vacuum", *ISOTROPIC)
        if isinstance(scene["sources"].get("b"), list):
            monitors["emitted"] = {"type": "emission"}
        if self.kind != "emitter":
            monitors["other"]["field"] = "scattered"
        if self.kind == "grating":
            monitors["rt"] = {"type": "diffraction"}
        elif self.kind == "scatterer" and scene["sources"]["a"]["type"] == "plane_wave":
            monitors["cs"] = {"type": "scattering"}
        if self.kind == "grating" and is_plain and not self.walled and self.dice.chance(0.5):
            monitors["pol"] = {"type": "polarimetry"}
        is_endless = any(shape["type"] == "box" and set(self.axes) - set(shape) for shape in scene["objects"])
        if len(self.open) == len(self.axes) > 1 and is_plain and not is_layered and not is_endless:
            theta = {"theta": [20, 90, 140]} if len(self.axes) == 3 else {}
            monitors["far"] = {"type": "far_field", "phi": [0, 70, 200, 310], **theta}
            monitors["away"] = {**monitors["out"], "field": "scattered"}
        return monitors
