"""Runs the program in a folder of its own, as a user would."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import h5py
import numpy as np

AFDFD = os.environ["AFDFD"]
ROOT = Path(__file__).resolve().parents[2]
SANITIZER = os.environ.get("AFDFD_SANITIZER")

# A sanitizer reserves terabytes of addresses, and multiplies the memory in use.
limits_memory = unittest.skipIf(SANITIZER, "it caps or measures memory")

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

CAVITY = """\
parameters: {detuning: 1}
wavelength: 1
domain: {z: {range: [0, 1], boundary: pec}}
grid: {step: 0.1}
materials: {tuned: {epsilon: detuning*(sin(pi/20)/(0.1*pi))^2}}  # at 1, the grid's own lowest mode
background: tuned
sources: {d: {type: dipole, at: [0, 0, 0.3], moment: [1, 0, 0]}}
monitors: {spot: {type: probe, at: [0, 0, 0.5]}}
sweep: {detuning: [0.5, 1, 1.5]}
"""


def arrays(path):
    found = {}
    with h5py.File(path) as file:
        file.visititems(lambda name, item: found.update({name: item[()]}) if isinstance(item, h5py.Dataset) else None)
    return found


def numbers(tree, path=""):
    """Each leaf of some JSON, by its path."""
    if not isinstance(tree, (dict, list)) or not tree:
        return {path: tree}
    branches = tree.items() if isinstance(tree, dict) else enumerate(tree)
    return {name: leaf for key, branch in branches for name, leaf in numbers(branch, f"{path}/{key}").items()}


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

    def start(self, *arguments, **options):
        process = subprocess.Popen([AFDFD, *arguments], cwd=self.folder, text=True, stdout=subprocess.DEVNULL,
                                   stderr=subprocess.PIPE, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def assert_same_results(self, name, other, tolerance=1e-8):
        """But for how each row was solved."""
        found, wanted = arrays(self.folder / name), arrays(self.folder / other)
        self.assertEqual(found.keys(), wanted.keys())
        for path in wanted.keys() - {"residual", "solved_in_full"}:
            if wanted[path].dtype == object:
                np.testing.assert_array_equal(found[path], wanted[path], path)
            else:
                scale = max(1, np.nanmax(abs(wanted[path])))
                np.testing.assert_allclose(found[path], wanted[path], 0, tolerance * scale, err_msg=path)
