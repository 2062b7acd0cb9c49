"""Runs the examples of docs/other-tools.md, and holds what each reader finds against h5py."""

import contextlib
import io
import os
import re
import shlex
import subprocess
import unittest
import warnings

import h5py
import numpy as np
import scipy.io
import skrf

from harness import AFDFD, ROOT, ProgramTest

PAGE = (ROOT / "docs" / "other-tools.md").read_text(encoding="utf-8")


def blocks(language):
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.M | re.S))


class OtherTools(ProgramTest):
    def setUp(self):
        super().setUp()
        warnings.simplefilter("ignore", ResourceWarning)  # scikit-rf leaves its file open
        self.write(blocks("yaml"), "ridges.yaml")
        self.execute("sh", "-ec", blocks("sh").replace("afdfd", shlex.quote(AFDFD)))
        with h5py.File(self.folder / "ridges.h5") as file:
            self.near = {name: array[()] for name, array in file["monitors/near"].items()}
            self.r, self.t, self.e = (file[f"monitors/rt/{name}"][:, 0] for name in ("R", "T", "reflected/0,0/E"))

    def execute(self, *command):
        done = subprocess.run(command, cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_python_examples_agree(self):
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        found = {}
        with contextlib.redirect_stdout(io.StringIO()):
            exec(blocks("python"), found)
        np.testing.assert_array_equal(found["line"], self.near["Ey"][2, 0, :, 0, 30])
        powers = abs(found["ridges"].s[:, :, 0]) ** 2
        np.testing.assert_allclose(powers.reshape(-1, 2, 2).sum(axis=2).T, [self.r, self.t], 0, 1e-9)
        ex, ey, ez = (self.near[name][2, 0, :, 0, :] for name in ("Ex", "Ey", "Ez"))
        centre = [ex[10, 30:32].mean(), ey[10:12, 30:32].mean(), ez[10:12, 30].mean()]
        self.assertAlmostEqual(found["strength"][30, 0, 10], np.linalg.norm(centre), 6)

    def test_octave_examples_agree(self):
        self.execute("octave-cli", "--quiet", "--no-history", "--norc", "--eval",
                     blocks("matlab") + "save -v6 found.mat frequency reflectance reflected S x z Ey")
        found = scipy.io.loadmat(self.folder / "found.mat")
        np.testing.assert_array_equal(found["Ey"].T, self.near["Ey"])
        for name, stored in (("x", self.near["x"]), ("z", self.near["z"]), ("frequency", self.near["frequency"]),
                             ("reflectance", self.r), ("reflected", self.e[2])):
            np.testing.assert_allclose(found[name].ravel(), stored, 1e-14, err_msg=name)
        network = skrf.Network(str(self.folder / "ridges.s4p"))
        np.testing.assert_allclose(np.moveaxis(found["S"], 2, 0), network.s, 1e-14)


if __name__ == "__main__":
    unittest.main()
