"""Mirror symmetry with the parts of the program that store and repeat runs."""

import json
import signal
import time
import unittest

from harness import ProgramTest

RIDGES = """\
wavelength: [1, 1.1]
parameters: {left: 0.2, right: left}
domain:
  x: {range: [-0.4, 0.4], boundary: periodic, symmetry: true}
  z: {range: [-0.5, 0.7], boundary: pml}
grid: {step: 0.05}
materials: {film: {epsilon: [2, 3, 4], rotate: [{x: 30}]}}
objects: [{type: box, x: [-left, right], z: [0, 0.2], material: film}]
sources:
  s: {type: plane_wave, direction: +z, polarization: s}
  p: {type: plane_wave, direction: +z, polarization: p}
monitors:
  rt: {type: diffraction}
  point: {type: probe, at: [0.13, 0, 0.5]}
  map: {type: fields, tensors: true}
"""


def whole(scene):
    return scene.replace(", symmetry: true", "")


class Symmetry(ProgramTest):
    def test_a_sweep_stores_what_the_whole_domain_gives(self):
        scene = RIDGES + "sweep: {left: [0.1, 0.23]}\n"
        half = self.solve(scene, "-o", "half.h5")
        self.assertEqual(2 * half["stats"]["cells"], self.solve(whole(scene), "-o", "whole.h5")["stats"]["cells"])
        self.assert_same_results("half.h5", "whole.h5")

    def test_a_sweep_that_breaks_it_is_refused_before_any_solve(self):
        self.write(RIDGES + "sweep: {right: [0.2, 0.21]}\n")
        message = self.afdfd("scene.yaml", status=2).stderr
        self.assertRegex(message, r"scene.yaml:8:\d+: error: the geometry is not symmetric about x = 0 m.*right=0.21")
        self.assertEqual(self.files(), ["scene.yaml"])

    def test_both_converge_to_one_limit(self):
        half, full = (self.solve(scene, "--converge")["rows"] for scene in (RIDGES, whole(RIDGES)))
        for p, q in zip(half, full, strict=True):
            self.assertAlmostEqual(p["extrapolated"]["rt"]["R"], q["extrapolated"]["rt"]["R"],
                                   delta=min(p["error"]["rt"]["R"], q["error"]["rt"]["R"]))

    def test_a_resumed_run_ends_as_an_unbroken_one_does(self):
        unbroken = self.solve(RIDGES + "method: fdtd\ntime: {steps: 60000, checkpoint: 1 ms}\n", "-o", "unbroken.h5")
        process = self.start("scene.yaml", "--quiet")
        while not (self.folder / "scene.h5.checkpoint").exists():
            self.assertIsNone(process.poll(), "it ended with no checkpoint")
            time.sleep(0.001)
        process.send_signal(signal.SIGTERM)
        self.assertEqual(process.wait(), 143)
        self.assertEqual(json.loads(self.afdfd("scene.yaml", "--json", "--resume").stdout)["rows"], unbroken["rows"])
        self.assert_same_results("scene.h5", "unbroken.h5", tolerance=0)


if __name__ == "__main__":
    unittest.main()
