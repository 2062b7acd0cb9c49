"""A sweep's results, as HDF5, JSON and CSV."""

import csv
import json
import os
import unittest

import numpy as np
import xarray

from harness import GRATING, ProgramTest

FILM = """\
length_unit: um
parameters: {depth: 0.3, n: 1.5, color: 1, step: 0.002, phase: 2*pi*n*depth/color}
wavelength: color
domain: {z: {range: [-0.2, 0.6], boundary: pml}}
grid: {step: step}
materials: {film: {index: n}}
objects: [{type: box, z: [0, depth], material: film}]
sources:
  s: {type: plane_wave, direction: +z, polarization: s}
  p: {type: plane_wave, direction: +z, polarization: p}
monitors: {rt: {type: diffraction}}
"""


def airy(depth=0.3, n=1.5, color=1):
    """The reflectance of a film, by summing its echoes."""
    r, echo = (1 - n) / (1 + n), np.exp(-4j * np.pi * n * depth / color)
    return abs(r * (1 - echo) / (1 - r**2 * echo))**2


class Sweeps(ProgramTest):
    def dataset(self, group="monitors/rt", engine="h5netcdf"):
        return xarray.load_dataset(self.folder / "scene.h5", group=group, engine=engine)

    def test_xarray_selects_by_value(self):
        self.solve(FILM.replace("wavelength: color", "wavelength: [1, 1.5]")
                   + "sweep: {depth: {from: 100 nm, to: 400 nm, count: 4}, n: [1.5, 2]}")
        for engine in ("h5netcdf", "netcdf4"):
            r = self.dataset(engine=engine).R
            self.assertEqual(r.dims, ("depth", "n", "frequency", "source"))
            self.assertEqual(r.depth.units, "um")
            self.assertAlmostEqual(r.sel(depth=0.3, n=2, source="p")[1].item(), airy(0.3, 2, 1.5), delta=1e-4)
            self.assertLess(abs(r - airy(r.depth, r.n, 299792458e6 / r.frequency)).max(), 5e-4)
        phase = self.dataset("parameters").phase
        np.testing.assert_allclose(phase, 2 * np.pi * phase.depth * phase.n)

    def test_listed_points_share_one_axis(self):
        self.solve(FILM + "sweep: [{depth: 0.1, n: 2}, {depth: 0.25}, {n: 1.2}]")
        r = self.dataset().R
        self.assertEqual(r.dims, ("point", "frequency", "source"))
        np.testing.assert_array_equal(r.n, [2, 1.5, 1.2])
        self.assertLess(abs(r - airy(r.depth, r.n)).max(), 5e-4)

    def test_axes_that_differ_from_point_to_point_keep_their_coordinates(self):
        self.solve(FILM + "sweep: {color: [1, 2], step: [0.002, 0.004]}")
        r = self.dataset().R
        np.testing.assert_allclose(r.frequency.sel(color=2), 299792458 / 2e-6)
        self.assertLess(abs(r - airy(color=r.color)).max(), 5e-4)
        field = self.dataset("monitors/fields").Ey.sel(color=2, step=0.004, source="s").squeeze()
        self.assertEqual((field.size, np.isfinite(field).sum()), (401, 201))
        np.testing.assert_allclose(abs(field.where(field.z > 0.3, drop=True))**2, 1 - airy(color=2), atol=5e-4)

    def test_a_parameter_may_share_its_name_with_a_result(self):
        self.solve(FILM.replace("depth", "R").replace("color", "wavelength")
                   + "sweep: {R: [0.1, 0.2], wavelength: [1, 2]}")
        r = self.dataset().R
        self.assertLess(abs(r - airy(r.R_, color=r.wavelength)).max(), 5e-4)
        np.testing.assert_allclose(self.dataset("/").wavelength.sel(R=0.1).squeeze(), [1, 2])

    def test_fields_at_several_frequencies(self):
        self.solve(FILM.replace("wavelength: color", "wavelength: {from: 1, to: 1.1, count: 30}")
                   .replace("rt: {type: diffraction}", "behind: {type: fields, z: [0.4, 0.5]}"))
        field = self.dataset("monitors/behind").Ey.sel(source="s")
        self.assertEqual(field.dims, ("frequency", "x", "y", "z"))
        self.assertLess(abs(abs(field)**2 + airy(color=299792458e6 / field.frequency) - 1).max(), 5e-4)
        self.assertLess(self.dataset("/").solved_in_full.sum(), 30)

    def test_the_csv_has_a_row_for_each_row_and_two_columns_for_a_complex_number(self):
        report = self.solve(FILM + "sweep: {n: [1.5, 2-0.1j], depth: [0.1, 0.2]}", "--csv", "table.csv")
        with open(self.folder / "table.csv", newline="") as file:
            lines = list(csv.DictReader(file))
        self.assertEqual(len(lines), 8)
        for line, row in zip(lines, report["rows"]):
            n = complex(float(line["n.re"]), float(line["n.im"]))
            self.assertAlmostEqual(float(line["rt.R"]), airy(float(line["depth"]), n), delta=5e-4)
            self.assertEqual(line["source"], row["source"])
            self.assertEqual([float(line[f"rt.reflected.0,0.E.1.{part}"]) for part in ("re", "im")],
                             row["monitors"]["rt"]["reflected"]["0,0"]["E"][1])

    def test_a_scene_from_standard_input(self):
        report = json.loads(self.afdfd("-", "--json", input=FILM + "sweep: {n: [2]}").stdout)
        self.assertAlmostEqual(report["rows"][0]["monitors"]["rt"]["R"], airy(n=2), delta=5e-4)
        line = next(csv.DictReader(self.afdfd("-", "--csv", "-", input=FILM).stdout.splitlines()))
        self.assertAlmostEqual(float(line["rt.R"]), airy(), delta=5e-4)
        self.assertEqual(self.files(), ["stdin.h5"])

    def test_the_last_point_is_checked_before_the_first_is_solved(self):
        self.write(FILM + "sweep: {step: [0.002, 0.004, -1]}")
        done = self.afdfd("scene.yaml", status=2)
        self.assertRegex(done.stderr, r"scene.yaml:5:.*step=-1")
        self.assertNotIn("solve", done.stderr)
        self.assertEqual(self.files(), ["scene.yaml"])

    def test_the_number_of_workers_changes_nothing(self):
        self.write(GRATING.replace("wavelength: 1", "wavelength: [1, 1.1, 1.2]") + "sweep: {depth: [0.1, 0.2, 0.3]}")
        cores = os.sched_getaffinity(0)
        alone = self.afdfd("scene.yaml", "--json", "-o", "one.h5",
                           preexec_fn=lambda: os.sched_setaffinity(0, {min(cores)}))
        self.assertEqual(json.loads(alone.stdout)["stats"]["workers"], 1)
        self.afdfd("scene.yaml", "--threads", "2")
        self.assert_same_results("scene.h5", "one.h5")

    def test_each_point_is_stepped_converged_and_checked(self):
        scene = FILM.replace("step: 0.002", "step: 0.01") + "sweep: {n: [1.5, 2]}\n"
        for row in self.solve(scene, "--method", "fdtd")["rows"]:
            self.assertAlmostEqual(row["monitors"]["rt"]["R"], airy(n=row["parameters"]["n"]), delta=5e-3)
        for row in self.solve(scene, "--converge")["rows"]:
            self.assertAlmostEqual(row["extrapolated"]["rt"]["R"], airy(n=row["parameters"]["n"]),
                                   delta=row["error"]["rt"]["R"])
        self.write(scene + "expect: [{value: rt.R, below: 0.1}]")
        self.assertIn("n=2", self.afdfd("scene.yaml", "--check", status=1).stdout)
        self.afdfd("scene.yaml", "--check", "--set", "n=1.5")


if __name__ == "__main__":
    unittest.main()
