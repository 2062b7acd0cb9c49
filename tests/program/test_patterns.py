"""Patterns, matrices and the powers of objects in each kind of output, and through each kind of run."""

import csv
import json
import unittest

import numpy as np
import xarray

from harness import GRATING, ProgramTest, numbers

ROD = """\
length_unit: um
parameters: {look: 30, angles: 3}
wavelength: {from: 1, to: 1.1, count: 24}
domain: {x: {range: [-0.4, 0.4], boundary: pml}, y: {range: [-0.4, 0.4], boundary: pml}}
grid: {step: 0.04, pml_cells: 10}
materials: {ink: {epsilon: 3-0.4j}, glass: {index: 1.5}}
objects:
  - {type: cylinder, axis: z, center: [0, 0, 0], radius: 0.2, material: glass, name: clear_coat}
  - {type: cylinder, axis: z, center: [0, 0, 0], radius: 0.1, material: ink}
sources:
  wave: {type: plane_wave, direction: +x, polarization: [0, 0, 1]}
  wire: {type: dipole, at: [0.27, 0, 0], moment: [0, 0, 1e-6]}
monitors:
  far: {type: far_field, phi: {from: 0, to: look, count: angles}}
  loss: {type: absorption}
  emitted: {type: emission}
expect:
  - {value: far.rcs(0) - far.rcs.0, equals: 0, within: 0, source: wave}
  - {value: loss.objects.clear_coat.power, equals: 0, within: 0}
"""

ANTENNA = """\
wavelength: 1
method: fdtd
domain:
  x: {range: [-0.15, 0.15], boundary: pml}
  y: {range: [-0.15, 0.15], boundary: pml}
  z: {range: [-0.15, 0.15], boundary: pml}
grid: {step: 0.05}
sources: {dipole: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}}
monitors: {far: {type: far_field, theta: [0, 60, 90], phi: [0, 90]}}
expect: [{value: "far.directivity(60, 0)", equals: 0.375, within: 0.01}]
"""

POLARIMETER = GRATING.replace("  p: {type: plane_wave, direction: +z, polarization: p}\n", "").replace(
    "wavelength: 1", "wavelength: [1, 1.7]") + "  pol: {type: polarimetry}\n  loss: {type: absorption}\n"


class PatternTest(ProgramTest):
    def group(self, path):
        return xarray.load_dataset(self.folder / "scene.h5", group=path, engine="h5netcdf")

    def assert_same_rows(self, found, wanted, tolerance):
        self.assertEqual(len(found["rows"]), len(wanted["rows"]))
        for row, other in zip(found["rows"], wanted["rows"]):
            values, expected = numbers(row["monitors"]), numbers(other["monitors"])
            self.assertEqual(values.keys(), expected.keys())
            for path, value in expected.items():
                if value != {} and "peak_phi" not in path:
                    self.assertAlmostEqual(values[path], value, msg=path, delta=tolerance * abs(value))

    def test_a_pattern_is_the_same_in_each_output(self):
        far = self.solve(ANTENNA, "--check", "--csv", "rows.csv")["rows"][0]["monitors"]["far"]
        self.assertEqual((far["theta"], far["phi"]), ([0, 60, 90], [0, 90]))
        np.testing.assert_allclose(far["directivity"], [[1.5, 1.5], [0.375, 1.5], [0, 1.5]], atol=0.01)
        stored = self.group("monitors/far")
        self.assertEqual(stored.E_theta.dims, ("frequency", "source", "theta", "phi"))
        self.assertEqual(stored.E_theta.sel(theta=60, phi=0).item(), complex(*far["E_theta"][1][0]))
        (row,) = csv.DictReader((self.folder / "rows.csv").read_text().splitlines())
        self.assertEqual((float(row["far.theta.1"]), float(row["far.directivity.1.0"])), (60, far["directivity"][1][0]))

    def test_the_fast_sweep_agrees_with_full_solves(self):
        fast = self.solve(ROD, "--check")
        self.assertFalse(all(row["solved_in_full"] for row in fast["rows"]))
        self.assert_same_rows(fast, self.solve(ROD, "--every-frequency"), 1e-4)

    def test_the_two_methods_agree(self):
        scene = ROD.replace("count: 24", "count: 3").replace("3-0.4j", "3, conductivity: 6000")
        scene = scene.replace("step: 0.04", "step: 0.02")
        self.assert_same_rows(self.solve(scene, "--method", "fdtd"), self.solve(scene), 0.01)

    def test_swept_angles_come_back_from_the_output(self):
        scene = ROD.replace("count: 24", "count: 2") + "sweep: {look: [30, 90], angles: [2, 3]}\n"
        first = self.solve(scene)
        np.testing.assert_array_equal(self.group("monitors/far").phi.sel(look=90), [[0, 90, np.nan], [0, 45, 90]])
        again = self.solve(scene, "--resume", "--check")
        self.assertEqual(again["stats"]["resumed_rows"], len(first["rows"]))
        self.assert_same_rows(again, first, 0)

    def test_matrices_survive_shards_and_come_back_from_the_output(self):
        scene = POLARIMETER + "sweep: {depth: [0.1, 0.2]}\n"
        whole = self.solve(scene, "-o", "whole.h5")
        for shard in ("1/3", "2/3", "3/3"):
            self.afdfd("scene.yaml", "--shard", shard)
        gathered = json.loads(self.afdfd("scene.yaml", "--resume", "--json").stdout)
        self.assert_same_results("scene.h5", "whole.h5")
        self.assert_same_rows(self.solve(scene, "--resume"), gathered, 0)
        self.assertEqual([row["source"] for row in whole["rows"][:2]], ["s", "s_crossed"])
        jones = self.group("monitors/pol/transmitted/0,0").jones.sel(depth=0.1, outgoing="p", incident="s")
        listed = whole["rows"][0]["monitors"]["pol"]["transmitted"]["0,0"]["jones"][0][1]
        self.assertAlmostEqual(jones[0, 0].item(), complex(*listed))

    def test_convergence_gives_arrays_their_error_bars(self):
        scene = """\
wavelength: 1
domain: {x: {range: [-0.3, 0.3], boundary: pml}, y: {range: [0, 0.5], boundary: [pec, pml]}}
grid: {step: 0.04}
sources: {wire: {type: dipole, at: [0, 0.25, 0], moment: [0, 0, 1]}}
monitors: {far: {type: far_field, phi: [30, 90]}}
"""
        row = self.solve(scene, "--converge")["rows"][0]
        exact = 376.730313668 * np.pi / 2 * np.sin(np.pi / 2 * np.array([0.5, 1])) ** 2 / np.pi
        error = np.array(row["error"]["far"]["intensity"])
        np.testing.assert_array_less(abs(row["extrapolated"]["far"]["intensity"] - exact), error)
        np.testing.assert_array_less(error, 1e-3 * exact)
        self.assertEqual(self.group("error/far").intensity.dims, ("frequency", "source", "phi"))


if __name__ == "__main__":
    unittest.main()
