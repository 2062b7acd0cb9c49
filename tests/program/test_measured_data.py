"""Materials from files of data against frequency: their formats, their range, and their fit for FDTD."""

import signal
import time
import unittest

import h5py
import numpy as np

from harness import ROOT, ProgramTest

C = 299792458
GOLD = ROOT / "scenes/materials/gold.yml"

FILM = """\
length_unit: um
convention: physics
wavelength: WAVELENGTHS
domain: {z: {range: [-0.05, 0.1], boundary: pml}}
grid: {step: 0.002}
materials: {m: {MATERIAL}}
objects: [{type: box, z: [0, 0.04], material: m}]
sources: {w: {type: plane_wave, direction: +z, polarization: s}}
monitors: {rt: {type: diffraction}, inside: {type: fields, z: [0.018, 0.022], tensors: true}}
"""


def film(material, wavelengths="[0.55, 0.7]"):
    return FILM.replace("MATERIAL", material).replace("WAVELENGTHS", str(wavelengths))


def airy(epsilon, microns, depth=0.04):
    """R and T of a film in vacuum."""
    n = np.sqrt(epsilon + 0j)
    r, delay = (1 - n) / (1 + n), np.exp(2j * np.pi * n * depth / microns)
    return abs(np.array([r * (1 - delay**2), (1 - r**2) * delay]) / (1 - (r * delay)**2))**2


def rakic_gold(microns):
    energy = 1.239841984 / microns
    terms = [(0.760, 0, 0.053), (0.024, 0.415, 0.241), (0.010, 0.830, 0.345), (0.071, 2.969, 0.870),
             (0.601, 4.304, 2.494), (4.384, 13.32, 2.214)]
    return 1 + sum(f * 9.03**2 / (centre**2 - energy**2 - 1j * energy * width) for f, centre, width in terms)


def record(kind, key, numbers):
    span = "    wavelength_range: 0.5 2\n" if key == "coefficients" else ""
    return f"  - type: {kind}\n{span}    {key}: {numbers}\n"


class MeasuredTest(ProgramTest):
    def tensors(self, text, *arguments):
        self.warnings = self.solve(text, *arguments)["warnings"]
        with h5py.File(self.folder / "scene.h5") as file:
            return file["monitors/inside/epsilon"][:, 0, :, :, 0, 0, 0]

    def index(self, material, wavelengths="[0.55, 0.7]"):
        return np.sqrt(self.tensors(film(material, wavelengths))[:, 0, 0])

    def refusal(self, text, *arguments):
        self.write(text)
        return self.afdfd("scene.yaml", *arguments, status=2).stderr


class Formats(MeasuredTest):
    def test_each_formula_of_the_database(self):
        w = np.array([0.5, 0.8, 1, 2])
        herzberger, lorentz_lorenz = 1 / (w**2 - 0.028), 0.3 + 0.1 * w**2 / (w**2 - 0.07) - 0.002 * w**2
        for number, coefficients, n in [
            (1, "0.1 0.7 0.07 0.9 10", np.sqrt(1.1 + 0.7 / (1 - (0.07 / w)**2) + 0.9 / (1 - (10 / w)**2))),
            (2, "0.1 0.7 0.07 0.9 100", np.sqrt(1.1 + 0.7 / (1 - 0.07 / w**2) + 0.9 / (1 - 100 / w**2))),
            (3, "3 0.02 -2 -0.01 2", np.sqrt(3 + 0.02 / w**2 - 0.01 * w**2)),
            (4, "3 0.04 0 0.04 1 0 0 0 0 -0.01 2", np.sqrt(3 + 0.04 / (w**2 - 0.04) - 0.01 * w**2)),
            (4, "3 0.4 2 0.2 2 9 1 30 1", np.sqrt(3 + 0.4 * w**2 / (w**2 - 0.04) + 9 * w / (w**2 - 30))),
            (5, "1.5 -0.003 2 0.004 -2", 1.5 - 0.003 * w**2 + 0.004 / w**2),
            (6, "0.01 2 90 5 200", 1.01 + 2 / (90 - w**-2) + 5 / (200 - w**-2)),
            (7, "3 0.1 -0.01 0.002 -3e-4 4e-5",
             3 + 0.1 * herzberger - 0.01 * herzberger**2 + 0.002 * w**2 - 3e-4 * w**4 + 4e-5 * w**6),
            (8, "0.3 0.1 0.07 -0.002", np.sqrt(3 / (1 - lorentz_lorenz) - 2)),
            (9, "2.5 0.02 0.03 0.02 1.5 0.9",
             np.sqrt(2.5 + 0.02 / (w**2 - 0.03) + 0.02 * (w - 1.5) / ((w - 1.5)**2 + 0.9))),
        ]:
            self.write("DATA:\n" + record(f"formula {number}", "coefficients", coefficients), "m.yml")
            np.testing.assert_allclose(self.index("index: {file: m.yml}", list(w)), n, 1e-12, err_msg=coefficients)

    def test_the_shipped_files_give_published_indices(self):
        for name, n in {"silica": 1.4584, "calcite-o": 1.6584, "calcite-e": 1.4864}.items():
            found = self.index(f"index: {{file: {GOLD.with_stem(name)}}}", 0.5893)
            np.testing.assert_allclose(found, n, atol=3e-4, err_msg=name)

    def test_an_unsorted_table_of_k_narrows_a_formula(self):
        rows = "|\n      0.8 0.4\n      0.6 0.1\n      0.6 0.3\n      0.55 0\n"
        self.write("DATA:\n" + record("formula 5", "coefficients", 1.5) + record("tabulated k", "data", rows), "m.yml")
        np.testing.assert_allclose(self.index("index: {file: m.yml}"), [1.5, 1.5 + 0.3j], atol=1e-12)
        self.assertRegex(self.warnings[0], "m.yml:9:.*mean")
        for outside in (0.549, 0.801):
            message = self.refusal(film("index: {file: m.yml}", [0.6, outside]))
            self.assertRegex(message, f"scene.yaml:6:.*m.yml.*0.55 um.*0.8 um.*{outside} um")

    def test_tables_as_people_save_them(self):
        plain = "wl,n,k\n0.5,1,0.5\n0.75,2,1\n"
        for text, keys, encoding in [
            (plain, "", "utf-8-sig"),
            (plain.replace("\n", "\r\n").replace(",", "\t"), "", "utf-16"),
            ("wl,n\n0.5,1\n0.75,2\n\nwl,k\n0.25,0\n1,1.5\n", "", "utf-8"),
            ('"Wavelength, µm","n","k"\n"0,5","1","0,5"\n"0,75","2","1"\n', "", "cp1252"),
            ("Probe 3;25;\nWellenlänge [nm];k;n\n;;\n750;1;2\n750;1;2\n500;0,5;1\nEnde\n", "", "utf-8"),
            ("# Wavelength (Å)  Refractive index  Extinction coefficient\n 5000  1 5E-1\n 7500  2 1\n", "", "utf-8"),
            ("Wavelength\tn\tk\nnm\t\t\n500\t1\t0.5\n600\t1.4\t\n750\t2\t1\n", "", "utf-8"),
            ("500 1 0.5\n# a pause\n750 2 1\n", ", unit: nm", "utf-8"),
            ("a,b,c,d\n7,500,1,-0.5\n8,750,2,-1\n", ", unit: nm, columns: [skip, wavelength, n, -k]", "utf-8"),
        ]:
            (self.folder / "m.csv").write_bytes(text.encode(encoding))
            np.testing.assert_allclose(self.index(f"index: {{file: m.csv{keys}}}"), [1.2 + 0.6j, 1.8 + 0.9j], 1e-12,
                                       err_msg=text)

    def test_tables_of_epsilon_against_frequency(self):
        terahertz = C / np.array([0.55e6, 0.7e6])
        for header, unit in [("f (THz),ε′,ε″", 1), ("energy_eV,eps1,eps2", 241.7989242),
                             ("wavenumber (cm^-1),Re(eps),Im(eps)", C / 1e10)]:
            self.write(f"{header}\n{400 / unit},-4,2\n{600 / unit},-6,3\n", "m.csv")
            wanted = terahertz * (-0.01 + 0.005j)
            scene = film("epsilon: {file: m.csv}")
            np.testing.assert_allclose(self.tensors(scene)[:, 0, 0], wanted, 1e-8)
        np.testing.assert_allclose(self.tensors(scene.replace("physics", "engineering"))[:, 0, 0], wanted.conj(), 1e-8)

    def test_a_doubtful_table_is_refused(self):
        for text, cause in [("wavelength,n\n500,1\n800,2\n", "add the key 'unit'"),
                            ("wl,n,loss\n0.5,1,1\n0.8,2,1\n", "unknown column 'loss'"),
                            ("wl,n,k\n0.5,1,-1\n0.8,2,-1\n", "amplifies"),
                            ("wl,k,n\n0.5,,1\n0.8,,2\n", "no values under 'k'"),
                            ("wl,k\n0.5,1\n0.8,2\n", "needs n"),
                            ("wl,n\n0.5,1\n0.8,2\nwl,n\n0.5,2\n0.8,3\n", "'n' twice"),
                            ("wl,n,k\n0.5,1,1\n0.6,1..2,1\n0.8,2,1\n", "m.csv:3:1: error: '1..2'"),
                            ("nm;n\n500;1,5\n1.000;1,4\n", "decimal marks"),
                            ("wl,n\n0,5,1,5\n0,8,1,4\n", "header has 2 columns"),
                            ("<html></html>", "no rows")]:
            self.write(text, "m.csv")
            self.assertIn(cause, self.refusal(film("index: {file: m.csv}")))

    def test_measured_values_combine_with_the_other_keys(self):
        self.write("wl,n,k\n0.5,2,0.1\n0.8,2,0.1\n", "m.csv")
        for keys, same in [
            ("index: [N, 1.5, N], rotate: [{z: 30}, {x: 20}], extinction: [0.1, 0.2, 0]", None),
            ("index: [1.2, N, 1.5], axes: {a: [1, 1, 0], b: [-1, 1, 1]}, loss_tangent: 0.1", None),
            ("index: N, virtual_position: [x, y, 2*z], conductivity: 1e4", None),
            ("index: N, epsilon_terms: {type: drude, frequency: [0, 1 eV, 2 eV]}", None),
            ("index: {ordinary: 1, extraordinary: N}, optic_axis: [1, 1, 0]", "index: [N, 1, 1], rotate: {z: 45}"),
        ]:
            for arguments in ([], ["--method", "fdtd"]):
                wanted = self.tensors(film((same or keys).replace("N", "2+0.1i"), 0.6))
                found = self.tensors(film(keys.replace("N", "{file: m.csv}"), 0.6), *arguments)
                np.testing.assert_allclose(found, wanted, atol=1e-12, err_msg=keys)
        for keys, cause in [("index: N, clamp: 5", "clamp"), ("index: N, extinction: z", "position"),
                            ("mu: N", "HDF5 map")]:
            self.assertIn(cause, self.refusal(film(keys.replace("N", "{file: m.csv}"))))

    def test_a_mirror_tells_two_files_apart(self):
        self.write("wl,n\n0.5,2\n0.8,2\n", "a.csv")
        self.write("wl,n\n0.5,3\n0.8,3\n", "b.csv")
        scene = """\
length_unit: um
wavelength: 0.6
domain: {x: {range: [-0.1, 0.1], boundary: periodic, symmetry: true}, z: {range: [-0.2, 0.2], boundary: pml}}
materials: {a: {index: {file: a.csv}}, b: {index: {file: b.csv}}}
objects: [{type: box, z: [0, 0.1], material: a}, {type: box, x: [0, 0.1], z: [0, 0.1], material: b}]
sources: {w: {type: plane_wave, direction: +z, polarization: s}}
"""
        self.assertIn("does not match", self.refusal(scene))
        self.solve(scene.replace("b.csv", "a.csv"))


class Fits(MeasuredTest):
    def powers(self, text, *arguments):
        self.result = self.solve(text, *arguments)
        return np.array([[row["monitors"]["rt"][name] for row in self.result["rows"]] for name in "RT"])

    def test_both_methods_give_the_exact_gold_film(self):
        microns = np.linspace(0.4, 1, 31)
        scene = film(f"index: {{file: {GOLD}}}", "{from: 0.4, to: 1, count: 31}")
        by_frequency, in_time = self.powers(scene), self.powers(scene, "--method", "fdtd")
        self.assertEqual(self.result["warnings"], [])
        np.testing.assert_allclose(by_frequency, airy(rakic_gold(microns), microns), atol=1e-3)
        np.testing.assert_allclose(in_time, by_frequency, atol=1e-3)

    def test_the_stated_error_is_that_of_the_stepped_material(self):
        scene = film(f"index: {{file: {GOLD}, most_poles: 3}}", "{from: 0.4, to: 1, count: 7}")
        error = abs(self.tensors(scene, "--method", "fdtd")[:, 0, 0] / self.tensors(scene)[:, 0, 0] - 1).max()
        [fit] = self.solve(scene, "--method", "fdtd", "--dry-run")["stats"]["fits"]
        self.assertEqual((fit["material"], fit["poles"]), ("m", 3))
        self.assertAlmostEqual(fit["error"], error, delta=1e-4)
        self.assertIn(f"{100 * fit['error']:.2g}% in epsilon", self.afdfd("scene.yaml", "--method", "fdtd").stdout)

    def test_one_frequency_is_matched_exactly(self):
        scene = film(f"index: {{file: {GOLD}}}", 0.633)
        np.testing.assert_allclose(self.powers(scene, "--method", "fdtd"), self.powers(scene), atol=1e-4)

    def test_a_formula_without_loss_gets_none(self):
        scene = film(f"index: {{file: {GOLD.with_stem('calcite-o')}}}", "{from: 0.3, to: 2, count: 18}")
        exact, fitted = self.tensors(scene), self.tensors(scene, "--method", "fdtd")
        self.assertEqual((abs(fitted.imag).max(), self.warnings), (0, []))
        np.testing.assert_allclose(fitted, exact, 2e-4)

    def test_sums_of_passive_poles_are_found_again(self):
        random = np.random.default_rng(7)
        microns = np.linspace(0.5, 1, 501)
        for _ in range(4):
            f = 1 / microns
            epsilon = 2 - random.uniform(0, 9) / (f * f + 0.1j * f) + sum(
                random.uniform(0.1, 2) / (random.uniform(0.8, 2.4)**2 - f * f - 1j * f * random.uniform(0.1, 0.6))
                for _ in range(2))
            np.savetxt(self.folder / "m.txt", np.c_[microns, epsilon.real, epsilon.imag])
            scene = film("epsilon: {file: m.txt, unit: um}", "{from: 0.5, to: 1, count: 26}")
            np.testing.assert_allclose(self.tensors(scene, "--method", "fdtd")[:, 0, 0], epsilon[::20], 1e-3)

    def test_data_that_nothing_passive_follows_are_reported(self):
        # Without loss, ε cannot fall as the frequency rises.
        self.write("wl,n\n0.55,1.5\n0.7,1.56\n", "m.csv")
        fitted = self.tensors(film("index: {file: m.csv}"), "--method", "fdtd")[:, 0, 0]
        error = abs(fitted / np.array([1.5, 1.56])**2 - 1).max()
        self.assertRegex(self.warnings[0], f"m.csv.* {100 * error:.2g}% in epsilon")
        self.write("wl,n\n0.55,1.5\n0.7,3\n", "m.csv")
        self.assertIn("--method fdfd", self.refusal(film("index: {file: m.csv}"), "--method", "fdtd"))


class ChangedFiles(MeasuredTest):
    def setUp(self):
        super().setUp()
        self.write("wl,n\n0.5,2\n0.8,2\n", "m.csv")

    def change_file(self):
        self.write("wl,n\n0.5,3\n0.8,3\n", "m.csv")

    def test_stored_rows_belong_to_one_version_of_a_file(self):
        self.write(film("index: {file: m.csv}", "w") + "parameters: {w: 0.6}\nsweep: {w: [0.6, 0.7]}\n")
        self.afdfd("scene.yaml", "--shard", "1/2")
        self.afdfd("scene.yaml", "-o", "whole.h5")
        self.change_file()
        for flags in (["--shard", "2/2"], ["--resume"], ["--resume", "-o", "whole.h5"]):
            self.assertIn("another version of m.csv", self.afdfd("scene.yaml", *flags, status=2).stderr)
        with h5py.File(self.folder / "whole.h5") as file:
            self.assertRegex(file.attrs["data_files"], "^[0-9a-f]{16} m.csv$")

    def test_a_checkpoint_belongs_to_one_version_of_a_file(self):
        self.write(film("index: {file: m.csv}") + "method: fdtd\ntime: {steps: 1e7, checkpoint: 1 ms}\n")
        process = self.start("scene.yaml", "--quiet")
        while not (self.folder / "scene.h5.checkpoint").exists():
            self.assertIsNone(process.poll())
            time.sleep(0.001)
        process.send_signal(signal.SIGTERM)
        process.wait()
        self.change_file()
        self.assertIn("other data files", self.afdfd("scene.yaml", "--resume", status=2).stderr)

    def test_results_do_not_replace_a_data_file(self):
        for flag in ("-o", "--csv"):
            self.assertIn("would replace m.csv", self.refusal(film("index: {file: m.csv}"), flag, "./m.csv"))
        self.assertEqual((self.folder / "m.csv").read_text(), "wl,n\n0.5,2\n0.8,2\n")


if __name__ == "__main__":
    unittest.main()
