"""Runs the program in a folder of its own, as a user would."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

AFDFD = os.environ["AFDFD"]
ROOT = Path(__file__).resolve().parents[2]

GRATING = """\
title: Ridges
length_unit: um
parameters: {depth: 0.2}
wavelength: 1
domain:
  x: {range: [0, 1.5], boundary: periodic}
  z: {range: [-0.5, 0.5], boundary: pml}
grid: {step: 0.05}
materials: {film: {epsilon: [2, 3, 4], rotate: [{z: 45}]}}
objects: [{type: box, x: [0, 0.5], z: [0, depth], material: film}]
sources:
  s: {type: plane_wave, direction: +z, polarization: s}
  p: {type: plane_wave, direction: +z, polarization: p}
monitors:
  rt: {type: diffraction}
"""


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, text, name="scene.yaml"):
        (self.folder / name).write_text(text, encoding="utf-8")

    def afdfd(self, *arguments, status=0, **options):
        done = subprocess.run([AFDFD, *arguments], cwd=self.folder, capture_output=True, text=True, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def solve(self, text, *arguments):
        self.write(text)
        return json.loads(self.afdfd("scene.yaml", "--json", *arguments).stdout)

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())
