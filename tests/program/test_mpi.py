"""Several ranks give the results of one process, and end together. They use shared memory and loopback only."""

import json
import os
import signal
import subprocess
import unittest
from pathlib import Path

from factor_scenes import CRYSTAL, CRYSTAL_SWEEP, ENDLESS, GYROTROPIC, NEARLY_SINGULAR, PATIENCE, FactorTest
from harness import AFDFD, GRATING

AFDFD_MPI = os.environ["AFDFD_MPI"]
MPIEXEC = [os.environ["MPIEXEC"], "--oversubscribe", *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]
SETTINGS = {"pml": "ob1", "btl": "self,vader", "btl_tcp_if_include": "lo", "oob_tcp_if_include": "lo",
            "mpi_yield_when_idle": "1", "hwloc_base_binding_policy": "none"}
os.environ.update({f"OMPI_MCA_{name}": value for name, value in SETTINGS.items()})


def processes_by_rank(mpirun):
    found = {}
    for children in Path(f"/proc/{mpirun.pid}/task").glob("*/children"):
        for child in children.read_text().split():
            variables = Path(f"/proc/{child}/environ").read_bytes().split(b"\0")
            found.update({rank: int(child) for rank in (0, 1) if b"OMPI_COMM_WORLD_RANK=%d" % rank in variables})
    return found


class Mpi(FactorTest):
    def launch(self, *command):
        process = subprocess.Popen(command, cwd=self.folder, text=True, stdin=subprocess.DEVNULL,
                                   stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)  # which ends the ranks too
        return process

    def finish(self, *command, status=0):
        process = self.launch(*command)
        done = subprocess.CompletedProcess(command, None, *process.communicate(timeout=PATIENCE))
        self.assertEqual(process.returncode, status, done.stderr)
        return done

    def on_ranks(self, *arguments, count=2, options=(), status=0):
        return self.finish(*MPIEXEC, *options, "-n", str(count), AFDFD_MPI, *arguments, status=status)

    def with_second_rank(self, preamble, *arguments, status):
        """It runs a shell's command first."""
        return self.finish(*MPIEXEC, "-n", "1", AFDFD_MPI, *arguments, ":",
                           "-n", "1", "sh", "-c", f'{preamble} && exec "$0"', AFDFD_MPI, status=status)

    def test_symmetric_and_general_matrices_in_2d_and_3d(self):
        for scene in (CRYSTAL, GYROTROPIC, GRATING):
            stats = self.assert_like_umfpack(scene, self.on_ranks)
            self.assertEqual(stats["ranks"], 2)
            self.assertAlmostEqual(sum(stats["rank_peak_memory_bytes"]), stats["peak_memory_bytes"], delta=2)
        self.assertEqual(self.files(), ["scene.h5", "scene.yaml", "scratch", "umfpack.h5"])

    def test_over_loopback(self):
        self.assert_like_umfpack(CRYSTAL, lambda *flags: self.on_ranks(*flags, options=("--mca", "btl", "self,tcp")))

    def test_a_sweep_forks_no_workers(self):
        self.assertEqual(self.assert_like_umfpack(CRYSTAL_SWEEP, self.on_ranks)["workers"], 1)

    def test_a_sweep_goes_on_after_a_singular_point(self):
        self.write(NEARLY_SINGULAR.replace("1e-7", "detuning") +
                   "parameters: {detuning: 1}\nsweep: {detuning: [0.1, 0, 0.2]}")
        report = json.loads(self.on_ranks("scene.yaml", "--json", status=3).stdout)
        self.assertEqual([row["parameters"]["detuning"] for row in report["rows"]], [0.1, 0.2])

    def test_a_fast_spectrum(self):
        spectrum = GRATING.replace("wavelength: 1", "wavelength: {from: 1, to: 1.02, count: 20}")
        self.assertLess(self.assert_like_umfpack(spectrum, self.on_ranks, tolerance=1e-6)["factorizations"], 20)

    def test_falling_back_to_double_precision(self):
        stats = self.assert_like_umfpack(NEARLY_SINGULAR, self.on_ranks, tolerance=1e-6)
        self.assertEqual(stats["factorizations"], 2)

    def test_out_of_core(self):
        self.assert_like_umfpack(CRYSTAL_SWEEP, self.on_ranks, "--out-of-core", "scratch")
        self.assert_no_scratch()

    def test_one_rank_needs_no_mpirun(self):
        stats = self.assert_like_umfpack(CRYSTAL_SWEEP, lambda *flags: self.finish(AFDFD_MPI, *flags))
        self.assertEqual(stats["ranks"], 1)

    def test_one_rank_speaks(self):
        self.assertEqual(self.on_ranks("--version").stdout, self.afdfd("--version").stdout)
        self.write(CRYSTAL)
        self.assertEqual(json.loads(self.on_ranks("scene.yaml", "--dry-run", "--json").stdout)["stats"]["ranks"], 2)

    def test_bad_input_is_reported_once(self):
        self.write(CRYSTAL)
        for arguments, cause in ((["absent.yaml"], "absent.yaml"), (["scene.yaml", "--jsno"], "--jsno"),
                                 (["scene.yaml", "--solver", "umfpack"], "umfpack cannot be spread"),
                                 (["scene.yaml", "--method", "fdtd"], "fdtd cannot be spread")):
            self.assertEqual(self.on_ranks(*arguments, status=2).stderr.count(cause), 1)

    def test_a_folder_that_only_the_second_rank_lacks(self):
        self.write(CRYSTAL)
        done = self.with_second_rank("cd scratch", "scene.yaml", "--out-of-core", "scratch", status=3)
        self.assertRegex(done.stderr, "rank 1, on .*: cannot keep the factors in scratch: No such file")

    def test_too_little_memory_on_the_second_rank(self):
        self.write(CRYSTAL.replace("step: 0.1,", "step: 0.02,"))
        done = self.with_second_rank("export OPENBLAS_NUM_THREADS=1 && ulimit -d 300000", "scene.yaml", status=3)
        self.assertRegex(done.stderr, "rank 1, on .* memory")
        self.assertEqual(self.files(), ["scene.yaml", "scratch"])

    def test_a_signal_ends_all_ranks_and_leaves_no_factors(self):
        self.write(ENDLESS)
        for rank, number in ((1, signal.SIGKILL), (0, signal.SIGKILL), (None, signal.SIGINT)):
            mpirun = self.launch(*MPIEXEC, "-n", "2", AFDFD_MPI, "scene.yaml", "--out-of-core", "scratch", "-q")
            self.await_factor_files(ranks=2)
            os.kill(processes_by_rank(mpirun).get(rank, mpirun.pid), number)
            output, errors = mpirun.communicate(timeout=PATIENCE)
            self.assertNotEqual(mpirun.returncode, 0)
            if rank is not None:
                self.assertIn(f"rank {rank}", output + errors)
            self.assertNotIn("scene.h5", self.files())
            self.assert_no_scratch()

    def test_the_plain_program_warns_under_mpirun(self):
        self.write(GRATING)
        done = self.finish(*MPIEXEC, "-n", "2", AFDFD, "scene.yaml", "-o", "/dev/null")
        self.assertEqual(done.stderr.count("run afdfd-mpi"), 1)


if __name__ == "__main__":
    unittest.main()
