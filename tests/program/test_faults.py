"""No failure or interrupt damages earlier results or leaves a file behind."""

import os
import resource
import signal
import subprocess
import unittest

import h5py

from harness import AFDFD, GRATING, ROOT, ProgramTest


class Faults(ProgramTest):
    def setUp(self):
        super().setUp()
        self.solve(GRATING)
        self.earlier = (self.folder / "scene.h5").read_bytes()

    def assert_nothing_changed(self):
        self.assertEqual(self.files(), ["scene.h5", "scene.yaml"])
        self.assertEqual((self.folder / "scene.h5").read_bytes(), self.earlier)

    def test_an_interrupt(self):
        self.write(GRATING.replace("wavelength: 1", "wavelength: {from: 1, to: 1.2, count: 100000}"))
        for number in (signal.SIGINT, signal.SIGTERM):
            with subprocess.Popen([AFDFD, "scene.yaml"], cwd=self.folder, stderr=subprocess.PIPE) as process:
                self.assertIn(b"solve 1", process.stderr.readline())
                process.send_signal(number)
                self.assertEqual(process.wait(), 128 + number)
            self.assert_nothing_changed()

    def test_a_closed_cavity_at_resonance(self):
        self.write("""
            wavelength: 1
            domain: {z: {range: [0, 1], boundary: pec}}
            grid: {step: 0.1}
            materials: {tuned: {epsilon: (sin(pi/20)/(0.1*pi))^2}}  # the grid's own lowest mode
            background: tuned
            sources: {d: {type: dipole, at: [0, 0, 0.3], moment: [1, 0, 0]}}""")
        done = self.afdfd("scene.yaml", "--json", status=3)
        self.assertIn("cavity at resonance", done.stderr)
        self.assertEqual(done.stdout, "")
        self.assert_nothing_changed()

    def test_a_full_disk(self):
        for size in (100, 20_000, len(self.earlier) - 100):
            def limit():
                resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
            self.assertIn("cannot write scene.h5", self.afdfd("scene.yaml", status=3, preexec_fn=limit).stderr)
            self.assert_nothing_changed()

    def test_a_grid_too_large_for_any_memory(self):
        self.write(GRATING.replace("step: 0.05", "step: 1e-6"))
        self.assertIn("memory", self.afdfd("scene.yaml", status=3).stderr)
        self.assert_nothing_changed()

    def test_a_memory_cap(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (700_000_000, 700_000_000))
        scene = ROOT / "scenes/benchmarks/crystal-rod-400.yaml"
        done = self.afdfd(scene, "-o", "scene.h5", status=3, preexec_fn=limit, timeout=100,
                          env={**os.environ, "OPENBLAS_NUM_THREADS": "2"})
        self.assertIn("memory", done.stderr)
        self.assert_nothing_changed()

    def test_a_missing_folder_is_found_before_the_solve(self):
        done = self.afdfd("scene.yaml", "-o", "absent/out.h5", status=3)
        self.assertNotIn("solve 1", done.stderr)
        self.assert_nothing_changed()

    def test_an_output_that_a_reader_holds_open(self):
        with h5py.File(self.folder / "scene.h5") as old:
            self.afdfd("scene.yaml", "--set", "depth=0")
            self.assertGreater(old["monitors/rt/R"][0, 0], 1e-3)
        with h5py.File(self.folder / "scene.h5") as new:
            self.assertLess(new["monitors/rt/R"][0, 0], 1e-9)


if __name__ == "__main__":
    unittest.main()
