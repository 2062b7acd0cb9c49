"""The same experiment, written another way: in other axes, units or convention, or with transposed tensors."""

import math
import re
from dataclasses import dataclass

import numpy as np

from .dice import AXES

METRES = {"nm": 1e-9, "um": 1e-6, "mm": 1e-3, "m": 1, "in": 0.0254}
RATES = ("frequency", "damping", "magnetization_frequency", "larmor_frequency", "cyclotron_frequency")


def leaves(tree, change):
    if isinstance(tree, dict):
        return {key: leaves(branch, change) for key, branch in tree.items()}
    return [leaves(branch, change) for branch in tree] if isinstance(tree, list) else change(tree)


def members(source):
    return source if isinstance(source, list) else [source]


def wave_frame(wave):
    """k̂, ŝ and p̂, as docs/sources.md defines them."""
    theta, phi = (math.radians(wave.get(key, 0)) for key in ("theta", "phi"))
    sign, axis = wave["direction"]
    k = [math.sin(theta) * math.cos(phi), math.sin(theta) * math.sin(phi), math.cos(theta) * int(sign + "1")]
    k, s = (np.roll(vector, AXES.index(axis) + 1) for vector in (k, [-math.sin(phi), math.cos(phi), 0]))
    return k, s, np.cross(s, k)


def polarization_vector(wave):
    _, s, p = wave_frame(wave)
    named = {"s": s, "p": p, "rcp": p - 1j * s, "lcp": p + 1j * s}
    return wave["polarization"] if isinstance(wave["polarization"], list) else named[wave["polarization"]].tolist()


@dataclass
class Change:
    """Mirrors in an axis, then renames x as y, y as z and z as x some times, then multiplies lengths by `factor`."""

    mirror: str = ""
    turns: int = 0
    factor: float = 1
    unit: str = "um"

    def scene(self, scene):
        dimensions = len(scene["domain"])
        return {**scene, "length_unit": self.unit, "wavelength": self.lengths(scene["wavelength"]),
                "domain": {self.axis(a): self.domain_axis(a, axis) for a, axis in scene["domain"].items()},
                "grid": self.grid(scene["grid"]),
                "materials": {name: self.material(material) for name, material in scene["materials"].items()},
                "objects": [self.shape(shape) for shape in scene["objects"]],
                "sources": {name: [self.source(member, dimensions) for member in members(source)]
                            for name, source in scene["sources"].items()},
                "monitors": {name: self.region(monitor) for name, monitor in scene["monitors"].items()}}

    @property
    def enlargement(self):
        return self.factor * METRES[self.unit] / METRES["um"]

    def axis(self, name):
        return AXES[(AXES.index(name) + self.turns) % 3]

    def sign(self, axis):
        return -1 if axis == self.mirror else 1

    def rolled(self, three):
        return [three[(n - self.turns) % 3] for n in range(3)]

    def vector(self, vector):
        return self.rolled([self.sign(axis) * value for axis, value in zip(AXES, vector)])

    def axial_vector(self, vector):
        return self.vector([-value if self.mirror else value for value in vector])

    def lengths(self, tree):
        return leaves(tree, lambda length: length * self.factor)

    def point(self, point):
        return self.lengths(self.vector(point))

    def formula(self, entry):
        if not isinstance(entry, str):
            return entry
        return re.sub(r"\b[xyz]\b", lambda old: f"({self.axis(old[0])}/{self.sign(old[0]) * self.factor})", entry)

    def rotation(self, turns):
        def angle(axis, value):
            value = self.formula(value)
            return value if self.mirror in ("", axis) else f"-({value})"

        return [{self.axis(axis): angle(axis, value)} for turn in turns for axis, value in turn.items()]

    def each(self, entries, **changes):
        return {key: changes[key](value) if key in changes else value for key, value in entries.items()}

    def region(self, entries):
        if not isinstance(entries, dict):
            return entries
        spans = {self.axis(a): sorted(self.sign(a) * self.factor * end for end in entries[a])
                 for a in AXES if a in entries}
        rest = {key: value for key, value in entries.items() if key not in spans and key not in AXES}
        return {**self.each(rest, at=self.point, step=self.lengths), **spans}

    def domain_axis(self, name, axis):
        return {**axis, "range": self.region({name: axis["range"]})[self.axis(name)],
                "boundary": axis["boundary"][::self.sign(name)]}

    def grid(self, grid):
        return self.each(grid, step=self.lengths, refine=lambda regions: [self.region(r) for r in regions])

    def tensor(self, tensor):
        if not isinstance(tensor, list):
            return self.formula(tensor)
        if not isinstance(tensor[0], list):
            return self.rolled(tensor)
        return self.rolled([self.vector([self.sign(axis) * value for value in row]) for axis, row in zip(AXES, tensor)])

    def terms(self, terms):
        def term(entries):
            rates = [key for key in RATES if (key, entries["type"]) != ("damping", "ferrite")]
            return self.each(entries, strength=self.tensor, direction=self.axial_vector,
                             relaxation_time=lambda time: time * self.enlargement, **dict.fromkeys(rates, self.slower))

        return [term(entries) for entries in terms]

    def slower(self, rates):
        return leaves(rates, lambda rate: rate / self.enlargement)

    def material(self, material):
        if "coordinates" in material:  # its principal values go with the frame
            return {**material, "coordinates": self.each(material["coordinates"], axis=self.axis, center=self.point)}
        return self.each(material, epsilon=self.tensor, mu=self.tensor, optic_axis=self.vector, rotate=self.rotation,
                         conductivity=lambda tensor: self.slower(self.tensor(tensor)),
                         epsilon_terms=self.terms, mu_terms=self.terms,
                         virtual_position=lambda position: self.rolled(
                             [f"{self.sign(a) * self.factor}*({self.formula(f)})" for a, f in zip(AXES, position)]))

    def shape(self, shape):
        if shape.get("axis") == self.mirror and shape["type"] == "cone":
            shape = {**shape, "radius": shape["top_radius"], "top_radius": shape["radius"]}
        if shape.get("axis") == self.mirror and "height" in shape:
            rise = [shape["height"] * (axis == self.mirror) for axis in AXES]
            shape = {**shape, "vertices": np.add(shape["vertices"], rise).tolist()}

        def points(many):
            return [self.point(point) for point in many]

        return self.each(self.region(shape), axis=self.axis, center=self.point, translate=self.point, vertices=points,
                         file=points, inside=self.formula, rotate=self.rotation,
                         radii=lambda radii: self.lengths(self.rolled(radii)),
                         repeat=lambda lattice: [self.each(vector, step=self.point) for vector in lattice],
                         **dict.fromkeys(("radius", "top_radius", "length", "height"), self.lengths))

    def source(self, source, dimensions):
        if "moment" in source:
            moment = (self.vector if source["type"] == "dipole" else self.axial_vector)(source["moment"])
            return {**source, "at": self.point(source["at"]),
                    "moment": [value * self.enlargement ** (dimensions - 1) for value in moment]}
        sign, axis = source["direction"]
        wave = {**source, "direction": ("+" if (sign == "+") != (axis == self.mirror) else "-") + self.axis(axis)}
        if self.mirror:
            wave["polarization"] = polarization_vector(source)
            phi = source.get("phi", 0)
            wave["phi"] = [phi, 180 - phi, -phi][(AXES.index(self.mirror) - AXES.index(axis)) % 3]
        return self.each(wave, polarization=lambda e: self.vector(e) if isinstance(e, list) else e,
                         focus=self.point, waist=self.lengths, total_field=self.shape)


def in_physics_convention(scene):
    def conjugate(value):
        if isinstance(value, str):
            return re.sub(r"(\d)j\b", r"\1j*(-1)", value)
        return value.conjugate() if isinstance(value, complex) else value

    return {**leaves(scene, conjugate), "convention": "physics"}


def transposed(scene):
    def material(entries):
        changed = dict(entries)
        for key, value in entries.items():
            if key.endswith("_terms"):
                changed[key] = [{**term, "direction": [-v for v in term["direction"]]} if "direction" in term else term
                                for term in value]
            elif key in ("epsilon", "mu") and np.ndim(value) == 2:
                changed[key] = np.transpose(value).tolist()
        return changed

    return {**scene, "materials": {name: material(entries) for name, entries in scene["materials"].items()}}
