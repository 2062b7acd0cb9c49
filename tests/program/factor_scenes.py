"""Small scenes that take each path through MUMPS, and a way to hold their results against UMFPACK's."""

import json
import os
import time

from harness import ProgramTest

PATIENCE = 120

# Complex symmetric.
CRYSTAL = """\
length_unit: um
parameters: {radius: 0.15, step: 0.1, gyration: 0}
wavelength: 1
domain:
  x: {range: [-0.3, 0.3], boundary: pml}
  y: {range: [-0.3, 0.3], boundary: pml}
  z: {range: [-0.3, 0.3], boundary: pml}
grid: {step: step, pml_cells: 3}
materials: {body: {epsilon: [[2, 0.5 + 1j*gyration, 0], [0.5 - 1j*gyration, 3, 0.2], [0, 0.2, 4]]}}
objects: [{type: sphere, center: [0, 0, 0], radius: radius, material: body}]
sources:
  along: {type: dipole, at: [0.1, 0.05, 0], moment: [0, 0, 1]}
  across: {type: dipole, at: [0, 0.05, 0], moment: [1, 0, 0]}
monitors: {point: {type: probe, at: [-0.2, 0.15, 0]}}
"""
GYROTROPIC = CRYSTAL.replace("gyration: 0}", "gyration: 0.4}")
CRYSTAL_SWEEP = CRYSTAL + "sweep: {radius: [0.15, 0.151, 0.25]}\n"
# It is still at work when a test ends it.
ENDLESS = CRYSTAL.replace("step: 0.1,", "step: 0.05,") + "sweep: {radius: {from: 0.1, to: 0.25, count: 100}}\n"

# So near a resonance that single precision is not enough.
NEARLY_SINGULAR = """\
wavelength: 1
domain: {z: {range: [0, 1], boundary: pec}}
grid: {step: 0.1}
materials: {tuned: {epsilon: (1 + 1e-7) * (sin(pi/20)/(0.1*pi))^2}}
background: tuned
sources: {d: {type: dipole, at: [0, 0, 0.3], moment: [1, 0, 0]}}
"""


class FactorTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.scratch = self.folder / "scratch"
        self.scratch.mkdir()

    def assert_like_umfpack(self, scene, run, *flags, tolerance=1e-8):
        """Returns the statistics of `run`, which takes the program's arguments."""
        self.solve(scene, "--solver", "umfpack", "-o", "umfpack.h5")
        stats = json.loads(run("scene.yaml", "--json", *flags).stdout)["stats"]
        self.assertEqual(stats["solver"], "mumps")
        self.assert_same_results("scene.h5", "umfpack.h5", tolerance)
        return stats

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def await_factor_files(self, ranks=1):
        self.wait_until(lambda: sum(bool(files) for _, _, files in os.walk(self.scratch)) >= ranks)

    def assert_no_scratch(self):
        """A killed process's files go a moment after it."""
        self.wait_until(lambda: not os.listdir(self.scratch))
