"""With --out-of-core the results are the same, and no file stays behind."""

import os
import resource
import signal
import unittest

from factor_scenes import CRYSTAL, CRYSTAL_SWEEP, ENDLESS, GYROTROPIC, NEARLY_SINGULAR, PATIENCE, FactorTest
from harness import GRATING

ON_DISK = ("--out-of-core", "scratch")


class OutOfCore(FactorTest):
    def test_the_results_are_those_of_umfpack(self):
        for scene in (CRYSTAL, GYROTROPIC, CRYSTAL_SWEEP, GRATING):
            self.assert_like_umfpack(scene, self.afdfd, *ON_DISK)
            self.assert_no_scratch()

    def test_falling_back_to_double_precision(self):
        stats = self.assert_like_umfpack(NEARLY_SINGULAR, self.afdfd, *ON_DISK, tolerance=1e-6)
        self.assertEqual(stats["factorizations"], 2)
        self.assert_no_scratch()

    def test_an_interrupt_or_a_kill_leaves_no_factors(self):
        self.write(ENDLESS)
        for number in (signal.SIGINT, signal.SIGKILL):
            process = self.start("scene.yaml", *ON_DISK)
            self.await_factor_files()
            process.send_signal(number)
            process.wait()
            self.assert_no_scratch()

    def test_a_folder_that_cannot_serve_is_found_before_the_solve(self):
        self.write(CRYSTAL)
        long = self.scratch / ("x" * 250)
        long.mkdir()
        causes = {"absent": "No such file", "scene.yaml": "Not a directory", long: "its path is too long"}
        if os.geteuid() != 0:
            self.scratch.chmod(0o500)
            causes["scratch"] = "Permission denied"
        for folder, cause in causes.items():
            errors = self.afdfd("scene.yaml", "--out-of-core", folder, status=3).stderr
            self.assertIn(f"cannot keep the factors in {folder}: {cause}", errors)
            self.assertNotIn("solve 1", errors)

    def test_a_full_disk(self):
        self.write(CRYSTAL)
        for size in (100_000, 2_000_000):
            def limit():
                resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
            done = self.afdfd("scene.yaml", *ON_DISK, status=3, preexec_fn=limit, timeout=PATIENCE)
            self.assertIn("cannot keep the factors in scratch", done.stderr)
            self.assertEqual(self.files(), ["scene.yaml", "scratch"])
            self.assert_no_scratch()

    def test_other_solvers_are_refused(self):
        self.write(CRYSTAL)
        for solver in ("umfpack", "iterative"):
            done = self.afdfd("scene.yaml", *ON_DISK, "--solver", solver, status=2)
            self.assertIn(f"--solver {solver} cannot work out of core", done.stderr)


if __name__ == "__main__":
    unittest.main()
