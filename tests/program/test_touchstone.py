"""Touchstone files, read by scikit-rf and held against exact solutions and laws."""

import unittest
import warnings

import h5py
import numpy as np
import skrf
from scipy.linalg import block_diag, expm

from harness import GRATING, ProgramTest

LIGHT = 299792458e6  # um/s
LINE = """\
length_unit: um
wavelength: [1.0, 1.3, 0.8, 1.3]
domain: {z: {range: [-0.2, 0.6], boundary: pml}}
grid: {step: 0.002}
monitors: {rt: {type: diffraction}}
"""
FILM = LINE + """\
materials: {film: {index: 2}, glass: {index: 1.5}}
objects: [{type: box, z: [0, 0.3], material: film}, {type: box, z: [0.3, .inf], material: glass}]
"""
CRYSTAL = np.array([[3, 0.5, 0.3], [0.5, 2.5, -0.4], [0.3, -0.4, 4]])
S_AND_P = """\
sources:
  s: {type: plane_wave, direction: +z, theta: 40, polarization: s}
  p: {type: plane_wave, direction: +z, theta: 40, polarization: p}
"""


def lit_by(keys, direction="+z"):
    return f"sources: {{wave: {{type: plane_wave, direction: {direction}, {keys}}}}}\n"


def slab_of(material, span="[0, 0.3]"):
    return f"materials: {{m: {material}}}\nobjects: [{{type: box, z: {span}, material: m}}]\n"


def airy(wavelength, indices, thickness, along, polarization):
    """The two-port of a film that begins at z = 0, with both reference planes there."""
    normal = np.sqrt(np.array(indices) ** 2 - along ** 2 + 0j).conj()
    y = normal if polarization == "s" else np.array(indices) ** 2 / normal
    first, second = (y[:2] - y[1:]) / (y[:2] + y[1:])
    film, beyond = np.exp(-2j * np.pi / wavelength * thickness * normal[1:])
    echoes = 1 + first * second * film ** 2
    through = (1 + first) * (1 + second) * film / echoes * np.sqrt(y[2] / y[0]) / beyond
    return np.array([[(first + second * film ** 2) / echoes, through],
                     [through, -(second + first * film ** 2) / echoes / beyond ** 2]])


def both_polarizations(*film):
    return np.kron(airy(*film, "s"), np.diag([1, 0])) + np.kron(airy(*film, "p"), np.diag([0, 1]))


def berreman(wavelength, epsilon, theta=0, phi=0, thickness=0.3):
    """The four-port of a slab in vacuum, from the transfer matrix of tangential E and H."""
    def crossing(k):
        return np.cross(np.eye(3), k)
    theta, phi = np.radians([theta, phi])
    along = np.sin(theta) * np.array([np.cos(phi), np.sin(phi), 0])
    a = np.block([[crossing(along), -np.eye(3)], [np.array(epsilon), crossing(along)]])
    z = block_diag(crossing([0, 0, 1]), crossing([0, 0, 1]))
    t, n = [0, 1, 3, 4], [2, 5]
    reduced = a[np.ix_(t, t)] - a[np.ix_(t, n)] @ np.linalg.solve(a[np.ix_(n, n)], a[np.ix_(n, t)])
    depth = 2 * np.pi / wavelength * thickness
    transfer = expm(1j * depth * np.linalg.solve(z[np.ix_(t, t)], reduced))

    def waves(sign):
        k, s = along + [0, 0, sign * np.cos(theta)], np.array([-np.sin(phi), np.cos(phi), 0])
        return np.array([np.concatenate([e, np.cross(k, e)])[t] for e in (s, sign * np.cross(s, k))]).T
    delay = np.exp(-1j * depth * np.cos(theta))
    return np.linalg.solve(np.hstack([-transfer @ waves(-1), delay * waves(1)]),
                           np.hstack([transfer @ waves(1), -waves(-1) / delay]))


def sine(degrees):
    return np.sin(np.radians(degrees))


class TouchstoneTest(ProgramTest):
    def network(self, scene, name="out.s4p", *arguments):
        self.write(scene)
        self.messages = self.afdfd("scene.yaml", "--quiet", "--touchstone", name, *arguments).stderr
        self.assertTrue((self.folder / name).read_bytes().isascii())
        return self.read(name)

    def read(self, name):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ResourceWarning)  # scikit-rf leaves the file open
            return skrf.Network(str(self.folder / name))

    def assert_matches(self, network, exact, within=5e-4):
        np.testing.assert_allclose(network.s, [exact(LIGHT / f) for f in network.f], 0, within)

    def assert_unitary(self, network, within=1e-6):
        for s in network.s:
            np.testing.assert_allclose(s.conj().T @ s, np.eye(len(s)), 0, within)

    def assert_refused(self, scene, name, cause, *arguments):
        self.write(scene)
        self.assertIn(cause, self.afdfd("scene.yaml", "--touchstone", name, *arguments, status=2).stderr)
        self.assertEqual(self.files(), ["scene.yaml"])


class Layers(TouchstoneTest):
    def test_vacuum_passes_all_and_a_conductor_reflects_minus_one(self):
        self.assert_matches(self.network(LINE + S_AND_P), lambda _: np.roll(np.eye(4), 2, axis=0), 1e-6)
        ground = LINE + S_AND_P + "objects: [{type: box, z: [0, .inf], material: pec}]\n"
        network = self.network(ground, "out.s2p")
        self.assert_matches(network, lambda _: -np.eye(2), 1e-6)
        self.assertEqual(network.port_names, ["s at low z", "p at low z"])
        self.assertEqual(self.messages, "")

    def test_a_film_between_unlike_media_has_airys_phases(self):
        network = self.network('title: "Caf\\u00e9\\n1 2 3"\n' + FILM + S_AND_P)
        np.testing.assert_allclose(LIGHT / network.f, [1.3, 1, 0.8])
        self.assertEqual(network.port_names, ["s at low z", "p at low z", "s at high z", "p at high z"])
        self.assert_matches(network, lambda w: both_polarizations(w, [1, 2, 1.5], 0.3, sine(40)))
        self.assert_unitary(network)
        self.assertEqual(self.messages, "")

    def test_fewer_ports_follow_the_source(self):
        for polarization in "sp":
            def exact(w):
                return airy(w, [1, 2, 1.5], 0.3, sine(40), polarization)
            self.assert_matches(self.network(FILM + S_AND_P, "out.s2p", "--at", f"source={polarization}"), exact)
            self.assert_matches(self.network(FILM + lit_by(f"theta: 40, polarization: {polarization}"), "OUT.S1P"),
                                lambda w: exact(w)[:1, :1])

    def test_port_one_is_on_the_sources_side_of_any_axis(self):
        scene = FILM.replace("z:", "x:") + lit_by("theta: 25, phi: 70, polarization: p", "-x")
        network = self.network(scene)
        self.assertEqual(network.port_names[0], "s at high x")
        self.assert_matches(
            network, lambda w: np.roll(both_polarizations(w, [1, 2, 1.5], 0.3, 1.5 * sine(25)), 2, axis=(0, 1)))

    def test_a_dispersive_substrate_turns_its_wave_at_each_frequency(self):
        glass = "{epsilon: 2, epsilon_terms: {type: lorentz, strength: 1, frequency: 500 THz, damping: 0}}"
        network = self.network(FILM.replace("{index: 1.5}", glass).replace("grid: {step: 0.002}\n", "") + S_AND_P)
        self.assert_matches(network, lambda w: both_polarizations(
            w, [1, 2, np.sqrt(2 + 1 / (1 - (LIGHT / w / 5e14) ** 2))], 0.3, sine(40)), 3e-3)
        self.assert_unitary(network)  # which takes one graded grid for all columns
        self.assertEqual(self.messages, "")

    def test_a_tilted_crystal_has_cross_terms_whatever_lights_it(self):
        slab = LINE + slab_of(f"{{epsilon: {CRYSTAL.tolist()}}}")
        self.assertGreater(abs(berreman(1, CRYSTAL, 35, 20)[3, 0]), 0.1)
        for scene in (slab + lit_by("theta: 35, phi: 20, polarization: p"),
                      slab + lit_by("theta: 35, phi: 20, polarization: rcp") + "convention: physics\n",
                      slab.replace("diffraction", "fields") + lit_by("theta: 35, phi: 20, polarization: s")):
            self.assert_matches(self.network(scene), lambda w: berreman(w, CRYSTAL, 35, 20))

    def test_a_faraday_rotator_is_not_reciprocal(self):
        scene = LINE + slab_of("{epsilon: [[2, 0.8j, 0], [-0.8j, 2, 0], [0, 0, 2]]}") + lit_by("polarization: s")
        network = self.network(scene)
        self.assert_matches(network, lambda w: berreman(w, [[2, 0.8j, 0], [-0.8j, 2, 0], [0, 0, 2]]))
        np.testing.assert_allclose(network.s[:, 3, 0], -network.s[:, 0, 3], 0, 1e-6)
        self.assertGreater(abs(network.s[:, 3, 0]).min(), 0.3)

    def test_two_ports_keep_forward_and_backward_apart(self):
        tilted = [[3, 0, 0.9], [0, 3, 0], [0.9, 0, 3]]
        two = self.network(LINE + slab_of(f"{{epsilon: {tilted}}}") + lit_by("theta: 50, polarization: p"), "out.s2p")
        self.assertGreater(abs(two.s[:, 1, 0] - two.s[:, 0, 1]).min(), 0.1)
        self.assert_matches(two, lambda w: berreman(w, tilted, 50)[1::2, 1::2])

    def test_slabs_cascade(self):
        materials = f"materials: {{a: {{epsilon: {CRYSTAL.tolist()}}}, b: {{index: 2-0.1j}}}}\n"
        first, second = "{type: box, z: [0, 0.2], material: a}", "{type: box, z: [0.3, 0.5], material: b}"
        a, b, both = (self.network(LINE + materials + f"objects: [{objects}]\n" + S_AND_P)
                      for objects in (first, second, f"{first}, {second}"))
        np.testing.assert_allclose((a ** b).s, both.s, 0, 1e-6)

    def test_time_stepping_gives_the_same_matrix(self):
        scene = LINE.replace("0.002", "0.005") + slab_of("{epsilon: [2, 3, 4], rotate: [{z: 30}]}")
        turn = np.array([[np.sqrt(0.75), -0.5, 0], [0.5, np.sqrt(0.75), 0], [0, 0, 1]])
        network = self.network(scene + lit_by("theta: 20, polarization: s"), "out.s4p", "--method", "fdtd")
        self.assertIn("by fdtd", network.comments)
        self.assert_matches(network, lambda w: berreman(w, turn @ np.diag([2, 3, 4]) @ turn.T, 20), 3e-3)

    def test_converge_solves_all_ports_on_its_finest_grid(self):
        network = self.network(FILM.replace("0.002", "0.02") + S_AND_P, "out.s4p", "--converge")
        self.assert_unitary(network, 1e-5)

    def test_a_lossy_or_totally_reflecting_far_side_leaves_the_reflections(self):
        network = self.network(FILM.replace("1.5}", "1.5-0.2j}") + S_AND_P, "out.s2p")
        self.assertIn("material 'glass' on the high side of z has loss", self.messages)
        self.assertLess(abs(network.s[:, 0, 1]).max(), 1e-9)
        scene = FILM + lit_by("theta: 60, polarization: s", "-z")
        self.assert_unitary(self.network(scene, "out.s2p"))
        self.assertIn("total internal reflection", self.messages)


class Gratings(TouchstoneTest):
    FINE = GRATING.replace("[0, 1.5]", "[0, 0.6]").replace("[0, 0.5]", "[0, 0.25]")

    def test_a_lossless_grating_is_unitary_and_reciprocal(self):
        network = self.network(self.FINE)
        self.assert_unitary(network, 1e-4)
        np.testing.assert_allclose(network.s[0], network.s[0].T, 0, 1e-4)
        self.assertGreater(abs(network.s[0, 3, 0]), 0.03)
        self.assert_unitary(self.network(self.FINE.replace("+z,", "+z, theta: 30, phi: 50,")), 1e-4)

    def test_a_coarse_grid_gives_a_plain_film_no_cross_terms(self):
        cell = "x: {range: [0, 0.1], boundary: periodic}, y: {range: [0, 0.15], boundary: periodic}, z: {"
        scene = FILM.replace("z: {", cell).replace("0.002", "0.05").replace("{index: 1.5}", "{epsilon: 1.2, mu: 1.6}")
        network = self.network(scene + lit_by("theta: 50, phi: 25, polarization: s"))
        self.assert_unitary(network, 1e-4)
        self.assertLess(max(abs(network.s[:, ::2, 1::2]).max(), abs(network.s[:, 1::2, ::2]).max()), 1e-6)

    def test_higher_orders_and_a_dropped_polarisation_give_warnings(self):
        self.network(GRATING)
        self.assertIn("higher diffraction orders", self.messages)
        self.network(self.FINE, "out.s2p", "--at", "source=s")
        self.assertIn("the other polarisation", self.messages)
        self.assertNotIn("higher diffraction orders", self.messages)

    def test_walls_and_mirrors_give_the_periodic_matrix(self):
        periodic = self.FINE.replace(", rotate: [{z: 45}]", "").replace("[0, 0.25]", "[0.2, 0.4]")
        only_s = periodic.replace("  p: {type: plane_wave, direction: +z, polarization: p}\n", "")
        whole = self.network(periodic).s
        mirrored = self.network(only_s.replace("periodic", "periodic, symmetry: even"))
        np.testing.assert_allclose(mirrored.s, whole, 0, 1e-6)
        walled = self.network(only_s.replace("periodic", "pmc"), "out.s2p")
        np.testing.assert_allclose(walled.s, whole[:, ::2, ::2], 0, 1e-4)


class Files(TouchstoneTest):
    SWEEP = FILM + lit_by("theta: angle, polarization: s") + "parameters: {angle: 5}\nsweep: {angle: [10, 50]}\n"

    def test_a_sweep_gives_a_file_for_each_point(self):
        self.write(self.SWEEP)
        self.afdfd("scene.yaml", "--touchstone", "out.s4p")
        self.afdfd("scene.h5", "--touchstone", "one.s4p", "--at", "angle=50")
        for name, angle in (("out-angle=10.s4p", 10), ("out-angle=50.s4p", 50), ("one.s4p", 50)):
            self.assert_matches(self.read(name), lambda w: both_polarizations(w, [1, 2, 1.5], 0.3, sine(angle)))

    def test_a_point_that_failed_gets_no_file(self):
        self.solve(self.SWEEP)
        with h5py.File(self.folder / "scene.h5", "r+") as file:
            file["residual"][0] = np.nan
        self.assertIn("with angle=10 failed", self.afdfd("scene.h5", "--touchstone", "out.s2p").stderr)
        self.assertEqual(self.files(), ["out-angle=50.s2p", "scene.h5", "scene.yaml"])

    def test_a_result_file_keeps_its_overrides_and_method(self):
        self.write(self.SWEEP.replace("sweep: {angle: [10, 50]}\n", "").replace("0.002", "0.005"))
        self.afdfd("scene.yaml", "--set", "angle=30", "--method", "fdtd")
        self.afdfd("scene.h5", "--touchstone", "out.s2p")
        network = self.read("out.s2p")
        self.assertIn("by fdtd", network.comments)
        self.assert_matches(network, lambda w: airy(w, [1, 2, 1.5], 0.3, sine(30), "s"), 3e-3)

    def test_stored_results_are_not_solved_again(self):
        before = self.network(FILM + S_AND_P).s
        with h5py.File(self.folder / "scene.h5", "r+") as file:
            file["monitors/rt/reflected/0,0/E"][...] *= -1
        self.afdfd("scene.h5", "--touchstone", "out.s4p")
        before[:, :2, :2] *= -1
        np.testing.assert_allclose(self.read("out.s4p").s, before, 0, 1e-9)

    def test_what_has_no_such_ports_is_refused_before_the_solve(self):
        wave = lit_by("polarization: s")
        self.assert_refused(FILM + wave, "out.s3p", "must end in .s4p")
        self.assert_refused(GRATING.replace("periodic", "pml"), "out.s4p", "pml along exactly one axis")
        self.assert_refused(GRATING.replace("periodic", "pmc"), "out.s4p", "walls along x")
        self.assert_refused(FILM + "sources: {d: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}}\n", "out.s4p",
                            "single plane wave")
        grounded = LINE.replace("pml", "[pml, pec]") + S_AND_P
        self.assert_refused(grounded, "out.s4p", "the high side of z is a wall")
        self.assert_refused(grounded, "out.s2p", "name a .s1p file", "--at", "source=s")
        self.assert_refused(FILM.replace("1.5}", "[1.5, 1.6, 1.7]}") + wave, "out.s4p", "is anisotropic")
        self.assert_refused(FILM.replace("1.5}", "1.5-0.1j}") + lit_by("polarization: s", "-z"), "out.s1p", "to start")
        self.assert_refused(FILM + S_AND_P, "out.s2p", "--at source=s")
        self.assert_refused(FILM + S_AND_P, "out.s2p", "'q'", "--at", "source=q")
        self.assert_refused(FILM + lit_by("polarization: rcp"), "out.s2p", "to be s or p")
        from_glass = self.SWEEP.replace("+z", "-z")
        self.assert_refused(from_glass, "out.s4p", "(total internal reflection)")
        self.assert_refused(from_glass, "out.s2p", "none with angle=50")

    def test_a_folder_that_is_missing_is_found_before_the_solve(self):
        self.write(FILM + S_AND_P)
        self.assertIn("cannot write", self.afdfd("scene.yaml", "--touchstone", "no/out.s4p", status=3).stderr)
        self.assertEqual(self.files(), ["scene.yaml"])


if __name__ == "__main__":
    unittest.main()
