"""Scenes at the edge of the frequency-domain method give the exact answer, or a warning, or a refusal."""

import cmath
import math
import os
import subprocess
import unittest

import numpy as np

from harness import AFDFD, ProgramTest, limits_memory

ETA = 376.730313668
K0 = 2 * math.pi
LINE = "z: {range: [-0.5, 1], boundary: pml}"
PLANE = "x: {range: [-0.4, 0.4], boundary: pml}, y: {range: [-0.4, 0.4], boundary: pml}"


def number(value):
    return f"{complex(value).real!r}{complex(value).imag:+}j"


def walls(axes, boundary="pec"):
    return ", ".join(f"{axis}: {{range: [0, 1], boundary: {boundary}}}" for axis in axes)


def lit(rest, theta=0, polarization="p", domain=LINE, wavelength=1, probe=""):
    return f"""wavelength: {wavelength}
domain: {{{domain}}}
{rest}
sources: {{w: {{type: plane_wave, direction: +z, theta: {theta!r}, polarization: {polarization}}}}}
monitors: {{rt: {{type: diffraction}}{probe and f", spot: {{type: probe, at: {probe}}}"}}}
"""


def driven(domain, at, moment, probe, rest="", wavelength=1, kind="dipole"):
    return f"""wavelength: {wavelength}
domain: {{{domain}}}
{rest}
sources: {{d: {{type: {kind}, at: {at}, moment: {moment}}}}}
monitors: {{spot: {{type: probe, at: {probe}}}}}
"""


def slab(material, span="0, 0.3"):
    return f"materials: {{m: {{{material}}}}}\nobjects: [{{type: box, z: [{span}], material: m}}]\n"


def filled(material):
    return f"materials: {{m: {{{material}}}}}\nbackground: m\n"


def reflectance(layers, theta=0, polarization="p", first=1, last=1):
    """Of layers (ε across, ε along the normal, thickness in wavelengths), by their transfer matrices."""
    sine_squared = first * math.sin(math.radians(theta)) ** 2

    def wave(across, along):
        square = across - sine_squared * (across / along if polarization == "p" else 1)
        q = -1j * cmath.sqrt(-square + 0j) if complex(square).imag or square.real < 0 else cmath.sqrt(square)
        return q, q / across if polarization == "p" else q

    load = wave(last, last)[1]
    for across, along, thickness in reversed(layers):
        q, own = wave(across, along)
        tangent = 1j * cmath.tan(K0 * q * thickness)
        load = own * (load + own * tangent) / (own + load * tangent)
    own = wave(first, first)[1]
    return abs((own - load) / (own + load)) ** 2


def hankel(order, x):
    """H⁽²⁾ of order 0 or 1, from Macdonald's integral along a path on which it converges."""
    t = np.linspace(0, 16, 8001)
    turn = cmath.phase(1j * x)
    path = t - 1j * turn * np.tanh(t)
    values = np.exp(-1j * x * np.cosh(path)) * np.cosh(order * path) * (1 - 1j * turn / np.cosh(t) ** 2)
    return 2 / math.pi * 1j ** (order + 1) * (values.sum() - values[0] / 2) * t[1]


def line_current(offset, moment, k=K0):
    """E of a line current in a medium with μ = 1."""
    offset, moment = np.array(offset), np.array(moment)
    x = k * np.linalg.norm(offset)
    radial = offset * (offset @ moment) / (offset @ offset)
    around = moment * [1, 1, 0] - radial
    return -K0 * ETA / 4 * (hankel(0, x) * (moment - radial) + hankel(1, x) / x * (radial - around))


class HardPhysics(ProgramTest):
    def sound(self, scene, *flags):
        result = self.solve(scene, "--threads", "1", *flags)
        self.assertEqual(result["warnings"], [])
        return result["rows"][0]["monitors"]

    def field(self, scene, name="E"):
        return np.array(self.sound(scene)["spot"][name]) @ [1, 1j]

    def assert_field(self, scene, exact, within):
        self.assertLess(np.linalg.norm(self.field(scene) - exact), within * np.linalg.norm(exact))

    def assert_reflects(self, scene, exact, within):
        self.assertAlmostEqual(self.sound(scene)["rt"]["R"], exact, delta=within)

    def assert_warns(self, scene, words, *flags):
        self.assertIn(words, "\n".join(self.solve(scene, "--threads", "1", *flags)["warnings"]))

    def assert_refused(self, scene, words, *flags, status=2):
        self.write(scene)
        self.assertIn(words, self.afdfd("scene.yaml", *flags, status=status).stderr)


class NearZero(HardPhysics):
    def test_slabs(self):
        for across, along, theta, polarization in [(1e-9, 1e-9, 0, "p"), (1e-3, 1e-3, 2, "p"), (1e-6, 1e-6, 30, "s"),
                                                   (-0.01j, -0.01j, 10, "p"), (2, 1e-4 - 1e-2j, 10, "p")]:
            with self.subTest(across=across, along=along):
                film = slab(f"epsilon: [{number(across)}, {number(across)}, {number(along)}]")
                self.assert_reflects(lit(film, theta, polarization),
                                     reflectance([(across, along, 0.3)], theta, polarization), 2e-3)

    def test_exactly_zero_is_refused(self):
        for material in ("epsilon: 0", "mu: 0", "epsilon: [2, 2, 0]"):
            self.assert_refused(lit(slab(material)), "has a singular")

    def test_a_plasma_just_below_its_frequency_reflects_everything(self):
        for material, theta in [("epsilon: -1e-6", 0), ("epsilon: -1e-3", 1), ("mu: -1e-3", 0),
                                ("epsilon: [-1e-3, -2, -2]", 40)]:
            with self.subTest(material):
                self.assert_reflects(lit(slab(material, "0, .inf"), theta), 1, 1e-4)

    def test_a_line_current_in_such_a_background(self):
        for epsilon, index in [(1e-6, 1e-3), (-1e-4, -1e-2j), (-1e-4j, 1e-2 * (-1j) ** 0.5)]:
            with self.subTest(epsilon):
                rest = filled(f"epsilon: {number(epsilon)}") + "grid: {step: 0.05}"
                self.assert_field(driven(PLANE, [0, 0, 0], [0, 0, 1], [0.3, 0.2, 0], rest),
                                  line_current([0.3, 0.2, 0], [0, 0, 1], K0 * index), 0.01)

    def test_a_short_wave_in_a_slab_with_one_small_value(self):
        film = slab("epsilon: [2, 2, -0.01]")
        self.assert_warns(lit(film + "grid: {step: 0.01}", 30), "far shorter than its indices suggest")
        self.assert_reflects(lit(film + "grid: {step: 0.001}", 30), reflectance([(2, -0.01, 0.3)], 30), 1e-3)
        self.assert_reflects(lit(film + "grid: {step: 0.01}", 30, "s"), reflectance([(2, 2, 0.3)], 30, "s"), 1e-3)

    def test_a_formula_that_passes_through_zero(self):
        ramp = slab("epsilon: 1 - 7*z - 0.003j")
        self.assert_warns(lit(ramp, 20), "passes through zero near")
        layers = [(1 - 7 * z - 0.003j,) * 2 + (0.3 / 20000,) for z in (np.arange(20000) + 0.5) * 0.3 / 20000]
        self.assert_reflects(lit(ramp, 20, "s"), reflectance(layers, 20, "s"), 1e-3)
        self.assert_reflects(lit(ramp + "grid: {refine: [{z: [0.14, 0.146], step: 5e-5}]}", 20),
                             reflectance(layers, 20), 2e-3)


class AtThePml(HardPhysics):
    def test_backward_waves(self):
        for material in ("epsilon: -2-0.1j, mu: -1-0.1j", "epsilon: -1, mu: 0.01-1j", "epsilon: [-2, -2, 0.1]",
                         "epsilon: [2, 2, -3], rotate: [{y: 40}]"):
            self.assert_warns(lit(slab(material, "0, .inf"), 30), "cannot absorb backward waves")

    def test_a_lossy_index_that_is_only_a_little_negative(self):
        impedance = cmath.sqrt((1 - 1j) / (-4 - 0.1j))
        self.assert_reflects(lit(slab("epsilon: -4-0.1j, mu: 1-1j", "0, .inf")),
                             abs((impedance - 1) / (impedance + 1)) ** 2, 1e-3)

    def test_a_matched_negative_slab_that_ends_within_the_range(self):
        self.assert_reflects(lit(slab("epsilon: -1-1e-3j, mu: -1-1e-3j"), 30), 0, 1e-5)

    def test_a_tilted_crystal(self):
        def scene(values, degrees):
            rest = filled(f"epsilon: {values}, rotate: [{{z: {degrees}}}]") + "grid: {step: 0.02}"
            return driven(PLANE, [0, 0, 0], [0, 0, 1], [0.2, 0.1, 0], rest, kind="magnetic_dipole")

        for values in ("[1, 1-6j, 1]", "[1, 30, 1]"):
            self.assert_warns(scene(values, 30), "which amplifies its near fields", "--dry-run")
        first, second = 0.3 / math.sqrt(2), -0.1 / math.sqrt(2)  # the probe, along the crystal's axes
        exact = -K0 / ETA / 4 * math.sqrt(3) * hankel(0, K0 * math.hypot(math.sqrt(3) * first, second))
        self.assertAlmostEqual(self.field(scene("[1, 3, 1]", 45), "H")[2] / exact, 1, delta=0.01)

    def test_a_tilted_conducting_ply(self):
        ply = slab("epsilon: [4-200j, 4, 4], rotate: [{y: 60}]")
        self.assert_warns(lit(ply + "grid: {step: 0.01}"), "strongly anisotropic and tilted")
        felt = (4 - 200j) * 4 / (0.75 * (4 - 200j) + 0.25 * 4)
        self.assert_reflects(lit(ply), reflectance([(felt, felt, 0.3)]), 2e-3)


class Cavities(HardPhysics):
    def test_at_the_true_resonance(self):
        for axes, wavelength, rest in [("x", 2, ""), ("xy", "sqrt(2)", ""), ("xyz", "sqrt(2)", "grid: {step: 0.125}")]:
            scene = driven(walls(axes), [0.3, 0.4 * ("y" in axes), 0.3 * ("z" in axes)], [0, 0, 1],
                           [0.6, 0.7 * ("y" in axes), 0.6 * ("z" in axes)], rest, wavelength)
            for solver in ("umfpack", "iterative"):
                with self.subTest(axes=axes, solver=solver):
                    self.assert_warns(scene, "drives a closed cavity", "--solver", solver)

    def test_within_a_fast_sweep(self):
        scene = driven(walls("x"), [0.3, 0, 0], [0, 0, 1], [0.6, 0, 0], wavelength="{from: 1.9, to: 2.3, count: 41}")
        self.assert_warns(scene, "at 149.89623 MHz source 'd' drives a closed cavity")

    def test_carved_from_a_conductor_in_open_space(self):
        box = ("objects: [{type: box, x: [-0.35, 0.35], y: [-0.35, 0.35], material: pec},"
               " {type: box, x: [-0.3, 0.3], y: [-0.3, 0.3], material: vacuum}]\ngrid: {step: 0.025}")
        self.assert_warns(driven(PLANE, [0.25, 0.2, 0], [0, 0, 1], [0, 0, 0], box, "0.6*sqrt(2)"), "closed cavity")

    def test_beside_a_resonance_and_between_two(self):
        for wavelength in (2.01, 1.4):  # at the second, the field at the source is zero
            k = K0 / wavelength
            exact = -1j * ETA * math.sin(0.3 * k) * math.sin(0.4 * k) / math.sin(k)
            self.assert_field(driven(walls("x"), [0.3, 0, 0], [0, 0, 1], [0.6, 0, 0], wavelength=wavelength),
                              [0, 0, exact], 0.01)

    def test_a_guide_at_cut_off(self):
        def guide(x):
            return driven(walls("x") + ", y: {range: [-0.2, 0.7], boundary: pml}", [x, 0, 0], [0, 0, 1], [0.3, 0.6, 0])

        self.assert_warns(guide(0.3), "its cut-off")
        modes = np.arange(1, 20, 2) * math.pi  # from the middle, the second is not driven
        beta = -1j * np.sqrt(modes ** 2 - K0 ** 2 + 0j)
        exact = -K0 * ETA * (np.sin(0.5 * modes) * np.sin(0.3 * modes) * np.exp(-0.6j * beta) / beta).sum()
        self.assert_field(guide(0.5), [0, 0, exact], 0.01)


class TinyCells(HardPhysics):
    FILM = slab("conductivity: 5.8e7", "0, 1e-9")

    def test_a_nanometre_of_copper(self):
        load = ETA * 5.8e7 * 1e-9 / 2
        domain = "z: {range: [-0.05, 0.05], boundary: pml}"
        self.assert_reflects(lit(self.FILM, domain=domain, wavelength=0.3), (load / (1 + load)) ** 2, 1e-4)
        self.assert_warns(lit(self.FILM, domain=domain, wavelength=3e5), "round-off may spoil")

    def test_an_interface_in_a_tiny_domain(self):
        def scene(size, periodic):
            across = f", x: {{range: [0, {size / 5}], boundary: periodic}}" * periodic
            return lit(slab("epsilon: 4", "0, .inf") + f"grid: {{step: {size / 20}}}", 45, "s",
                       f"z: {{range: [{-size}, {size}], boundary: pml}}{across}")

        for periodic in (False, True):
            self.assert_reflects(scene(2e-5, periodic), reflectance([], 45, "s", last=4), 1e-3)
        self.assert_warns(scene(1e-7, True), "round-off may spoil")

    def test_a_line_current(self):
        domain = PLANE.replace("0.4", "8e-6")
        self.assert_field(driven(domain, [0, 0, 0], [0, 0, 1], [6e-6, 3e-6, 0], "grid: {step: 1e-6}"),
                          -K0 * ETA / 4 * (1 - 2j / math.pi * (math.log(math.pi * math.hypot(6e-6, 3e-6))
                                                               + np.euler_gamma)) * np.array([0, 0, 1]), 0.01)


class TinyParticles(HardPhysics):
    """In a static field, a sphere has 3/(ε + 2) of it inside, and a rod 2/(ε + 1). Sizes are in radii."""

    @staticmethod
    def scene(axes, wavelength, step, monitor="", boundary="pml", rest="", under=""):
        across = ", ".join(f"{axis}: {{range: [-2, 2], boundary: {boundary}, symmetry: true}}" for axis in axes)
        shape = "sphere" if axes == "xy" else "cylinder, axis: y"
        return f"""wavelength: {wavelength}
parameters: {{real_part: 3}}
domain: {{{across}, z: {{range: [-2, 2], boundary: pml}}}}
grid: {{step: {step}}}
materials: {{m: {{epsilon: real_part - 0.5j}}, glass: {{index: 1.5}}}}
objects: [{under}{{type: {shape}, center: [0, 0, 0], radius: 1, material: m}}]
sources: {{w: {{type: plane_wave, direction: +z, polarization: [1, 0, 0]}}}}
monitors: {{spot: {{type: probe, at: [0, 0, 0]}}, fields: none, {monitor}}}
{rest}"""

    def test_each_point_of_a_sweep_has_its_own_field(self):
        for wavelength in (3e4, 5e5):
            scene = self.scene("xy", wavelength, 0.25, boundary="periodic", rest="sweep: {real_part: [2, 3, 4]}")
            result = self.solve(scene, "--threads", "1", "--solver", "mumps")
            self.assertEqual(result["warnings"], [])
            for row in result["rows"]:
                epsilon = row["parameters"]["real_part"] - 0.5j
                lattice = 1 - 4.517 / 4 ** 3 * (epsilon - 1) / (epsilon + 2)  # the sum over a square one of dipoles
                self.assertAlmostEqual(complex(*row["monitors"]["spot"]["E"][0]), 3 / (epsilon + 2) / lattice,
                                       delta=0.015)

    def test_the_iteration_finds_the_static_field(self):
        for wavelength in (5e3, 5e4):
            found = self.sound(self.scene("xy", wavelength, 0.25), "--solver", "iterative")
            self.assertAlmostEqual(complex(*found["spot"]["E"][0]), 3 / (5 - 0.5j), delta=0.004)

    def test_a_rod_scatters_as_its_dipole_does(self):
        for wavelength in (500, 5e3, 5e4, 2e5):
            found = self.sound(self.scene("x", wavelength, 0.2, "cs: {type: scattering}"))["cs"]
            exact = math.pi ** 2 / 2 * (K0 / wavelength) ** 3 * abs((2 - 0.5j) / (4 - 0.5j)) ** 2
            self.assertAlmostEqual(found["scattering"] / exact, 1, delta=0.01)

    def test_the_iteration_finds_it_on_a_graded_grid(self):
        scene = self.scene("xy", 5e4, 0.2).replace("[-2, 2]", "[-5e3, 5e3]").replace("grid: {step: 0.2}", "")
        found = self.solve(scene, "--solver", "iterative")["rows"][0]["monitors"]
        self.assertAlmostEqual(complex(*found["spot"]["E"][0]), 3 / (5 - 0.5j), delta=0.002)

    def test_a_faint_flux_gets_a_warning(self):
        substrate = "{type: box, z: [1, .inf], material: glass}, "
        self.assert_warns(self.scene("x", 5e4, 0.2, "cs: {type: scattering}", under=substrate),
                          "round-off may spoil its scattering;")
        box = "out: {type: flux, field: scattered, x: [-1.6, 1.6], z: [-1.6, 1.6]}"
        self.assert_warns(self.scene("x", 5e4, 0.2, box), "round-off may spoil it;")
        self.sound(self.scene("x", 500, 0.2, box))


class TotalReflection(HardPhysics):
    CRITICAL = math.degrees(math.asin(1 / 1.5))

    @staticmethod
    def scene(theta, span="0, .inf"):
        return lit(filled("index: 1.5") + f"objects: [{{type: box, z: [{span}], material: vacuum}}]", theta)

    def test_around_the_critical_angle(self):
        for theta in (self.CRITICAL - 0.01, self.CRITICAL + 0.01, 80):
            self.assert_reflects(self.scene(theta), reflectance([], theta, first=2.25), 1e-3)
        self.assert_warns(self.scene(self.CRITICAL), "at or near grazing")

    def test_a_rayleigh_anomaly_that_only_a_probe_sees(self):
        scene = lit("objects: [{type: box, x: [0, 0.4], z: [0, 0.2], material: pec}]\ngrid: {step: 0.05}", 0, "p",
                    LINE + ", " + walls("x", "periodic"))
        self.assert_warns(scene.replace("diffraction", "probe, at: [0, 0, 0.5]"), "at or near grazing")

    def test_frustrated(self):
        for theta in (self.CRITICAL + 1e-9, 60):
            exact = reflectance([(1, 1, 0.3)], theta, first=2.25, last=2.25)
            self.assert_reflects(self.scene(theta, "0, 0.3"), exact, 1e-3)


class ShortPeriods(HardPhysics):
    def test_one_and_two_cells_with_a_tilted_crystal(self):
        # Tilted within the plane of incidence, a crystal reflects as an upright one with the same determinant.
        along = 0.25 * 2 + 0.75 * 4
        exact = reflectance([(2 * 4 / along, along, 0.3)], 40)
        crystal = slab("epsilon: [2, 3, 4], rotate: [{y: 30}]") + "grid: {step: 0.005}"
        for x, y in [(1, 1), (2, 1), (2, 2)]:
            domain = LINE + "".join(f", {axis}: {{range: [0, {0.005 * cells}], boundary: periodic}}"
                                    for axis, cells in (("x", x), ("y", y)))
            self.assert_reflects(lit(crystal, 40, domain=domain), exact, 1e-4)

    def test_one_wide_cell(self):
        scene = lit("grid: {step: {x: 0.4}}", 30, domain=LINE + ", x: {range: [0, 0.4], boundary: periodic}")
        self.assert_warns(scene, "72 degrees within the one cell along x")


class TouchingFaces(HardPhysics):
    def test_a_slab_in_pieces_is_the_whole(self):
        def probed(material, x, *boxes):
            objects = ", ".join(f"{{type: box, {box}, material: {material}}}" for box in boxes)
            rest = f"materials: {{m: {{epsilon: 4}}}}\nobjects: [{objects}]\ngrid: {{step: 0.025}}"
            return self.field(lit(rest, 25, domain=LINE + ", x: {range: [0, 0.1], boundary: periodic}",
                                  probe=[x, 0, -0.005]))

        whole = "z: [0, 0.3]"
        for material in ("m", "pec"):
            for x, boxes in [(0.05, [f"x: [0, 0.05], {whole}", f"x: [0.05, 0.1], {whole}"]),
                             (0.06, [f"x: [0, 0.06], {whole}", f"x: [0.06+1e-16, 0.1], {whole}"]),
                             (0, [f"x: [0, 0.1], {whole}"]),
                             (0.03, ["z: [0, 0.11]", "z: [0.11, 0.3]", whole])]:
                with self.subTest(material=material, boxes=boxes):
                    np.testing.assert_allclose(probed(material, x, *boxes), probed(material, x, whole), 0, 1e-7)

    def test_two_names_for_one_material_make_no_corner(self):
        def probed(epsilon, right, above):
            rest = f"""materials: {{a: {{epsilon: {epsilon}}}, b: {{epsilon: {epsilon}}}, air: {{epsilon: 1}}}}
objects:
  - {{type: box, x: [0, 0.06], z: [0.004, 0.3], material: a}}
  - {{type: box, x: [0.06, 0.1], z: [0.004, 0.3], material: {right}}}
  - {{type: box, x: [0, 0.033], z: [-0.2, 0.004], material: {above}}}
grid: {{step: 0.0125}}"""
            return self.field(lit(rest, 25, domain=LINE + ", x: {range: [0, 0.1], boundary: periodic}",
                                  probe=[0.06, 0, -0.005]))

        for epsilon in ("4", "-6-1j"):
            np.testing.assert_allclose(probed(epsilon, "b", "air"), probed(epsilon, "a", "vacuum"), 0, 1e-7)

    def test_tangent_rods(self):
        def scene(material):
            rods = ", ".join(f"{{type: cylinder, axis: z, center: [{x}, 0, 0], radius: 0.1, material: m}}"
                             for x in (-0.1, 0.1))
            return driven(PLANE, [0, 0.3, 0], [1, 0, 0], [0, -0.3, 0],
                          f"materials: {{m: {{{material}}}}}\nobjects: [{rods}]\ngrid: {{step: 0.01}}")

        self.assert_warns(scene("epsilon: -12-1j"), "leave a crevice narrower than a cell", "--dry-run")
        self.assertEqual(self.solve(scene("epsilon: 4"), "--dry-run")["warnings"], [])

    def test_objects_in_the_wrong_unit(self):
        for span, words in [("-100, 100", "fills the whole domain"), ("0, 1e-12", "so much thinner than a cell"),
                            ("0.1, 0.1", "has no thickness"), ("50, 60", "lies outside")]:
            self.assert_warns(lit(slab("epsilon: 4", span) + "grid: {step: 0.01}"), words)
        host = ("materials: {m: {epsilon: 4}}\nobjects: [{type: box, z: [-100, 100], material: m},"
                " {type: box, z: [0, 100], material: vacuum}]")
        self.assert_reflects(lit(host), 1 / 9, 1e-3)

    def test_a_thin_layer_written_as_a_formula(self):
        self.assert_warns(lit(slab("epsilon: 1 + 11*exp(-((z - 0.1)/0.001)^2)") + "grid: {step: 0.02}"),
                          "changes sharply within the cell")


class DipolesOnWalls(HardPhysics):
    STEP = "grid: {step: 0.025}\n"

    def test_in_a_corner(self):
        def scene(low_x, moment):
            domain = f"x: {{range: [0, 0.6], boundary: [{low_x}, pml]}}, y: {{range: [0, 0.6], boundary: [pmc, pml]}}"
            return driven(domain, [0, 0, 0], moment, [0.5, 0.4, 0], self.STEP)

        for low_x, moment in [("pmc", [0, 0, 1]), ("pec", [1, 0, 0])]:
            self.assert_field(scene(low_x, moment), 4 * line_current([0.5, 0.4, 0], moment), 0.01)
        self.assert_refused(scene("pec", [0, 0, 1]), "radiates nothing")

    def test_on_the_edge_of_the_pml(self):
        self.assert_field(driven(PLANE, [0.4, 0, 0], [0, 1, 0], [0, 0.1, 0], self.STEP),
                          line_current([-0.4, 0.1, 0], [0, 1, 0]), 0.015)

    def test_at_a_conductor_whose_face_cuts_cells_and_has_a_seam(self):
        def scene(height, moment):
            halves = ", ".join(f"{{type: box, x: [-.inf, 0.007], y: [{span}], material: pec}}"
                               for span in ("-.inf, 0", "0, .inf"))
            return driven(PLANE, [0.007 + height, 0, 0], moment, [0.307, 0.2, 0], self.STEP + f"objects: [{halves}]")

        for moment, sign in [([1, 0, 0], 1), ([0, 0, 1], -1)]:
            exact = line_current([0.297, 0.2, 0], moment) + sign * line_current([0.303, 0.2, 0], moment)
            self.assert_field(scene(0.003, moment), exact, 0.015)
        self.assert_refused(scene(0, [0, 0, 1]), "radiates nothing")
        self.assert_refused(scene(-0.01, [1, 0, 0]), "radiates nothing")

    def test_in_a_good_conductor(self):
        index = cmath.sqrt(1 - 1e4j)
        exact = -ETA / (2 * index) * cmath.exp(-1j * K0 * index * 0.005)
        self.assert_field(driven(LINE, [0, 0, 0], [1, 0, 0], [0, 0, 0.005], filled("epsilon: 1-1e4j")),
                          [exact, 0, 0], 0.01)


class AbsurdGrids(HardPhysics):
    @limits_memory
    def test_they_are_refused_before_they_take_memory(self):
        space = walls("xyz", "pml")
        for domain, rest, wavelength, status, words in [
                (LINE, "grid: {step: 1e-30}", 1, 2, "more than 1e+09 cells"),
                (LINE, "grid: {cells_per_wavelength: 1e18}", 1, 2, "more than 2e+06 cells"),
                (LINE, "grid: {refine: [{z: [0, 0.5], step: 1e-30}]}", 1, 2, "more than 2e+06 cells"),
                (LINE, slab("index: 1e6"), 1, 2, "more than 2e+06 cells"),
                (LINE, "grid: {pml_cells: 2e9}", 1, 2, "'pml_cells' must be"),
                ("z: {range: [0, 1e300], boundary: pml}", "grid: {step: 1e298}", 1, 2, "wavelengths wide"),
                (PLANE, "grid: {step: 0.1}", 1e300, 2, "wavelengths wide"),
                (space, "grid: {step: 2e-9}", 1, 3, "of memory"),
                (space, "grid: {cells_per_wavelength: 1e6}", 1, 3, "of memory")]:
            self.write(driven(domain, [0, 0, 0], [1, 0, 0], [0, 0, 0], rest, wavelength))
            for flags in ([], ["--dry-run"]):
                with self.subTest(rest, flags=flags), subprocess.Popen(
                        [AFDFD, "scene.yaml", *flags], cwd=self.folder, stderr=subprocess.PIPE, text=True) as process:
                    self.assertIn(words, process.stderr.read())
                    _, ending, usage = os.wait4(process.pid, 0)
                    self.assertEqual(os.waitstatus_to_exitcode(ending), status)
                    self.assertLess(usage.ru_maxrss, 200_000)


if __name__ == "__main__":
    unittest.main()
