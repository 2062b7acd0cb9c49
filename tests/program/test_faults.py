"""No failure or interrupt damages earlier results or leaves a file behind."""

import ctypes
import json
import os
import resource
import shutil
import signal
import subprocess
import time
import unittest

import h5py

from harness import AFDFD, GRATING, ROOT, SANITIZER, ProgramTest, limits_memory

SMALL = GRATING.replace("step: 0.05", "step: 0.1")  # and so coarse that it draws a warning
SWEEP = SMALL + "sweep: {depth: [0.1, 0.2]}\n"
STEPPED = SMALL + "method: fdtd\ntime: {steps: 200}\n"
KINDS = {"one solve": SMALL, "sweep": SWEEP, "fdtd": STEPPED}

LONG_SOLVE = GRATING.replace("step: 0.05", "step: 0.004") + "  fields: none\n"
LONG_SPECTRUM = SMALL.replace("wavelength: 1", "wavelength: {from: 1, to: 1.2, count: 20000}")
LONG_STEPS = STEPPED.replace("steps: 200", "steps: 100000000")
WRITES_AS_IT_GOES = ("--converge", "--every-frequency", "--threads", "1")
SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def limit(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


def heed_hangups():
    signal.signal(signal.SIGHUP, signal.SIG_DFL)  # the tests may run under nohup


def obey_permissions():
    """Takes from root the right to write anywhere."""
    drop_from_bounding_set, override_permissions = 24, 1
    ctypes.CDLL(None).prctl(drop_from_bounding_set, override_permissions, 0, 0, 0)


class FaultTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.output = self.folder / "scene.h5"
        self.earlier = b"the results of an earlier run"
        self.output.write_bytes(self.earlier)

    def each_kind(self):
        for kind, scene in KINDS.items():
            self.write(scene)
            self.output.write_bytes(self.earlier)
            yield kind

    def assert_nothing_changed(self, *kept):
        self.assertEqual(self.files(), sorted(["scene.h5", "scene.yaml", *kept]))
        self.assertEqual(self.output.read_bytes(), self.earlier)

    def assert_only_new_results(self):
        self.assertEqual(self.files(), ["scene.h5", "scene.yaml"])
        with h5py.File(self.output) as file:
            self.assertGreater(file["monitors/rt/T"][()].min(), 0.1)

    def start_solving(self, *arguments):
        """In a process group of its own."""
        process = self.start("scene.yaml", *arguments, start_new_session=True, preexec_fn=heed_hangups)
        self.assertTrue(any(not line.startswith("warning") for line in iter(process.stderr.readline, "")))
        return process

    def start_writing(self, *arguments):
        """Returns the process and its temporary file."""
        known = set(self.folder.iterdir())
        process = self.start_solving(*WRITES_AS_IT_GOES, *arguments)
        while not (new := set(self.folder.iterdir()) - known):
            self.assertIsNone(process.poll())
            time.sleep(0.005)
        return process, new.pop()

    def assert_ends(self, process, number):
        """By a signal to its whole group, as from a terminal or a batch system."""
        os.killpg(process.pid, number)
        self.assertEqual(process.wait(), -number if number == signal.SIGKILL else 128 + number)
        self.assertRaises(ProcessLookupError, os.killpg, process.pid, 0)


class Signals(FaultTest):
    @unittest.skipIf(SANITIZER == "thread", "it holds a signal back until a blocked read returns")
    def test_while_the_scene_is_read(self):
        os.mkfifo(self.folder / "scene.yaml")
        for number in SIGNALS:
            process = self.start("scene.yaml", start_new_session=True, preexec_fn=heed_hangups)
            with open(self.folder / "scene.yaml", "w"):
                self.assert_ends(process, number)
            self.assert_nothing_changed()

    def test_in_one_solve_not_even_a_kill_leaves_a_file(self):
        self.write(LONG_SOLVE)
        for number in (signal.SIGINT, signal.SIGKILL):
            self.assert_ends(self.start_solving("--threads", "1"), number)
            self.assert_nothing_changed()

    def test_workers_end_and_only_finished_rows_stay(self):
        self.write(LONG_SPECTRUM)
        for number in SIGNALS:
            process = self.start_solving()
            self.assert_ends(process, number)
            if "--resume" in process.stderr.read():
                shutil.rmtree(self.folder / "scene.h5.parts")
            self.assert_nothing_changed()

    def test_time_stepping_leaves_only_its_checkpoint(self):
        self.write(LONG_STEPS)
        self.assert_ends(self.start_solving(), signal.SIGHUP)
        self.assert_nothing_changed("scene.h5.checkpoint")

    def test_while_the_output_is_written(self):
        self.write(LONG_SPECTRUM)
        for number in SIGNALS:
            self.assert_ends(self.start_writing()[0], number)
            self.assert_nothing_changed()

    def test_the_next_run_clears_what_a_kill_leaves_but_not_what_is_in_use(self):
        self.write(LONG_SPECTRUM)
        process, temporary = self.start_writing()
        process.send_signal(signal.SIGSTOP)
        self.write(SMALL)
        self.afdfd("scene.yaml")
        self.assertTrue(temporary.exists())
        self.assert_ends(process, signal.SIGKILL)
        self.afdfd("scene.yaml")
        self.assert_only_new_results()


class Disk(FaultTest):
    def test_it_fills_at_any_point(self):
        least = 1 if SANITIZER == "thread" else 0  # it writes a file of its own before the program starts
        for kind in self.each_kind():
            self.afdfd("scene.yaml")
            self.earlier = self.output.read_bytes()
            for size in (least, 100, 3000, len(self.earlier) // 2, len(self.earlier) - 100):
                with self.subTest(kind, size=size):
                    done = self.afdfd("scene.yaml", status=3, preexec_fn=limit(resource.RLIMIT_FSIZE, size))
                    self.assertIn("cannot write scene.h5", done.stderr)
                    has_rows = kind == "sweep" and any(self.folder.glob("scene.h5.parts/*.rows"))
                    self.assert_nothing_changed(*["scene.h5.parts"] * has_rows)
            self.afdfd("scene.yaml", "--resume")
            self.assert_only_new_results()

    def test_it_fills_under_another_output(self):
        self.write(SMALL)
        for flag, name in (("--csv", "a.csv"), ("--report", "a.html")):
            (self.folder / name).write_text("earlier")
            self.afdfd("scene.yaml", "-o", "/dev/null", flag, name, status=3,
                       preexec_fn=limit(resource.RLIMIT_FSIZE, 200))
            self.assertEqual((self.folder / name).read_text(), "earlier")
            (self.folder / name).unlink()
            self.assert_nothing_changed()

    def test_it_fills_under_a_series_of_frames(self):
        def contents():
            return {path: path.is_file() and path.read_bytes() for path in (self.folder / "out").rglob("*")}
        self.write(SMALL)
        self.afdfd("scene.yaml", "--vtk", "out")
        earlier = contents()
        self.afdfd("scene.h5", "--vtk", "out", status=3, preexec_fn=limit(resource.RLIMIT_FSIZE, 2000))
        self.assertEqual(contents(), earlier)

    def test_a_checkpoint_is_not_blamed_for_it(self):
        self.write(LONG_STEPS.replace("monitors:", "monitors:\n  spot: {type: probe, at: [0, 0, 0]}"))
        self.assert_ends(self.start_solving(), signal.SIGTERM)
        done = self.afdfd("scene.yaml", "--resume", status=3, preexec_fn=limit(resource.RLIMIT_FSIZE, 1000))
        self.assertNotIn("leave out --resume", done.stderr)
        self.assert_nothing_changed("scene.h5.checkpoint")

    def test_an_unwritable_folder_is_found_before_the_solve(self):
        locked = self.folder / "locked"
        locked.mkdir(mode=0o555)
        if subprocess.run(["touch", locked / "a"], preexec_fn=obey_permissions, capture_output=True).returncode == 0:
            self.skipTest("permissions do not bind this user")
        flags = ("-o locked/a", "--csv locked/a", "--junit locked/a", "--report locked/a", "--pictures locked",
                 "--vtk locked/a", "--touchstone locked/a.s4p", "--out-of-core locked --solver mumps",
                 "-o /dev/null --report a")
        for kind in self.each_kind():
            for flag in flags if kind == "sweep" else flags[:2]:
                with self.subTest(kind, flag=flag):
                    done = self.afdfd("scene.yaml", *flag.split(), status=3, preexec_fn=obey_permissions,
                                      env={**os.environ, "TMPDIR": str(locked)})
                    self.assertRegex(done.stderr, r"\Aafdfd: error: .*locked.*Permission denied\n\Z")
                    self.assert_nothing_changed("locked")

    def test_so_is_any_other_place_that_cannot_take_a_file(self):
        self.write(SMALL)
        for name in ("absent/out.h5", "scene.yaml/out.h5", ".", "long" * 100):
            self.assertRegex(self.afdfd("scene.yaml", "-o", name, status=3).stderr, r"\Aafdfd: error: cannot write")
            self.assert_nothing_changed()


class Streams(FaultTest):
    def run_with(self, **options):
        streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return subprocess.run([AFDFD, "scene.yaml"], cwd=self.folder, **{**streams, **options}).returncode

    def test_lost_results_are_a_failure_and_lost_messages_are_not(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for kind in self.each_kind():
            for stream, status in (("stdout", 3), ("stderr", 0)):
                with self.subTest(kind, stream=stream):
                    self.output.unlink()
                    self.assertEqual(self.run_with(**{stream: writer}), status)
                    self.assert_only_new_results()

    @unittest.skipUnless(os.path.exists("/dev/full"), "there is no such device")
    def test_a_full_standard_output(self):
        self.write(SWEEP)
        with open("/dev/full", "w") as full:
            self.assertEqual(self.run_with(stdout=full), 3)
        self.assert_only_new_results()

    def test_no_file_takes_the_place_of_a_closed_stream(self):
        for kind in self.each_kind():
            for first, status in ((2, 0), (0, 3)):
                with self.subTest(kind, first=first):
                    self.output.unlink()
                    self.assertEqual(self.run_with(preexec_fn=lambda: os.closerange(first, 3)), status)
                    self.assert_only_new_results()
                    self.assertNotIn(b"warning: ", self.output.read_bytes())


class Memory(FaultTest):
    def test_a_grid_too_large_for_any_memory(self):
        self.write(GRATING.replace("step: 0.05", "step: 1e-6"))
        self.assertIn("memory", self.afdfd("scene.yaml", status=3).stderr)
        self.assert_nothing_changed()

    @limits_memory
    def test_a_cap_that_the_factors_exceed(self):
        self.write(SMALL)
        scene = ROOT / "scenes/benchmarks/crystal-rod-400.yaml"
        done = self.afdfd(scene, "-o", "scene.h5", "--solver", "mumps", status=3, timeout=100,
                          preexec_fn=limit(resource.RLIMIT_AS, 500_000_000))
        self.assertIn("memory", done.stderr)
        self.assert_nothing_changed()

    @limits_memory
    def test_a_cap_with_no_room_for_the_buffers_of_many_threads(self):
        for kind in self.each_kind():
            with self.subTest(kind):
                run = subprocess.run([AFDFD, "scene.yaml"], cwd=self.folder, capture_output=True, timeout=100,
                                     preexec_fn=limit(resource.RLIMIT_AS, 200_000_000))
                self.assertIn(run.returncode, (0, 3), run.stderr)  # another BLAS needs no buffer
                self.assert_nothing_changed() if run.returncode else self.assert_only_new_results()
                self.afdfd("scene.yaml", "--threads", "64", timeout=100,
                           preexec_fn=limit(resource.RLIMIT_AS, 500_000_000))

    def test_too_many_rows_are_refused(self):
        self.write(LONG_SPECTRUM + "sweep: {depth: {from: 0.1, to: 0.2, count: 30000}}")
        for flags in ((), ("--dry-run",), ("--shard", "1/2000000000")):
            self.assertIn("1.2e+09 rows", self.afdfd("scene.yaml", *flags, status=2, timeout=100).stderr)
        self.assert_nothing_changed()

    @limits_memory
    def test_rows_that_would_not_fit_are_refused_early(self):
        pattern = """
            wavelength: {from: 1, to: 1.2, count: 20000}
            domain: {x: {range: [-0.5, 0.5], boundary: pml}, y: {range: [-0.5, 0.5], boundary: pml}}
            grid: {step: 0.1}
            sources: {d: {type: dipole, at: [0, 0, 0], moment: [0, 0, 1]}}
            monitors: {far: {type: far_field, phi: {from: 0, to: 359, count: 3600}}}"""
        for scene in (LONG_SPECTRUM + "sweep: {depth: {from: 0.1, to: 0.2, count: 1000}}", pattern):
            self.write(scene)
            done = self.afdfd("scene.yaml", status=3, timeout=100, preexec_fn=limit(resource.RLIMIT_AS, 10**9))
            self.assertRegex(done.stderr, "rows needs about .* of memory")
            self.assert_nothing_changed()


@unittest.skipIf(SANITIZER, "the sanitizers need threads of their own")
class Processes(FaultTest):
    def run_limited(self, processes, blas_threads):
        """The limit does not bind root, so root runs a copy as a user with no other processes."""
        self.folder.chmod(0o777)
        self.output.chmod(0o666)
        user = {"user": 50_000 + os.getpid() % 10_000} if os.geteuid() == 0 else {}
        program = shutil.copy(AFDFD, self.folder)
        try:
            return subprocess.run([program, "scene.yaml", "--threads", str(blas_threads)], cwd=self.folder, text=True,
                                  capture_output=True, env={**os.environ, "OPENBLAS_NUM_THREADS": str(blas_threads)},
                                  preexec_fn=limit(resource.RLIMIT_NPROC, processes), timeout=100, **user)
        finally:
            os.unlink(program)

    def test_no_room_for_a_second_thread(self):
        for scene in (SMALL, STEPPED):
            self.write(scene)
            self.output.write_bytes(self.earlier)
            if (done := self.run_limited(1, 2)).returncode != 0:  # with one core or another BLAS, none is needed
                self.assertEqual(done.returncode, 3, done.stderr)
                self.assertIn("OPENBLAS_NUM_THREADS=1", done.stderr)
                self.assert_nothing_changed()
            self.assertEqual(self.run_limited(1, 1).returncode, 0)
            self.assert_only_new_results()

    @unittest.skipUnless(os.geteuid() == 0, "it needs a user with no other processes")
    def test_workers_start_no_threads_that_they_do_not_use(self):
        self.write(SWEEP)
        done = self.run_limited(3, 2)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn("OpenBLAS", done.stderr)
        self.assert_only_new_results()


class Sharing(FaultTest):
    def test_an_output_that_a_notebook_holds_open(self):
        for kind, mode in zip(self.each_kind(), ("r", "r+", "r+")):
            self.afdfd("scene.yaml")
            with h5py.File(self.output, mode) as old:
                self.write(KINDS[kind].replace("Ridges", "New"))
                self.afdfd("scene.yaml")
                self.assertEqual(old.attrs["title"], "Ridges")
            with h5py.File(self.output) as new:
                self.assertEqual(new.attrs["title"], "New")
            self.assert_only_new_results()

    def test_of_runs_on_one_output_the_last_wins_whole(self):
        for kind in self.each_kind():
            self.write(KINDS[kind].replace("{depth: 0.2}", "{depth: 0.2, n: 0}").replace("[2, 3, 4]", "[2, 3 + n, 4]"))
            runs = [self.start("scene.yaml", "--set", f"n={n}", "--csv", "scene.csv", "--quiet") for n in range(3)]
            self.assertEqual([run.wait() for run in runs], [0, 0, 0], kind)
            self.assertEqual(self.files(), ["scene.csv", "scene.h5", "scene.yaml"])
            with h5py.File(self.output) as file:
                self.afdfd("scene.yaml", "--set", file.attrs["overrides"], "-o", "alone.h5")
            self.assert_same_results("scene.h5", "alone.h5", 1e-6)
            (self.folder / "alone.h5").unlink()

    def test_two_runs_gather_the_same_shards(self):
        self.write(SWEEP)
        self.afdfd("scene.yaml", "--shard", "1/1")
        runs = [self.start("scene.yaml", "--resume", "--quiet") for _ in range(3)]
        self.assertEqual([run.wait() for run in runs], [0, 0, 0])
        self.assert_only_new_results()

    def test_no_view_is_made_of_the_results_of_another_run(self):
        self.write(SMALL)
        self.output.unlink()
        os.mkfifo(self.folder / "pause")
        first = self.start("scene.yaml", "--csv", "pause", "--touchstone", "first.s4p")
        while not self.output.exists():
            self.assertIsNone(first.poll())
            time.sleep(0.005)
        self.afdfd("scene.yaml", "--set", "depth=0")
        (self.folder / "pause").read_text()
        self.assertEqual(first.wait(), 3)
        self.assertIn("another run has replaced scene.h5", first.stderr.read())
        self.assertNotIn("first.s4p", self.files())


class Solving(FaultTest):
    def test_a_closed_cavity_at_resonance(self):
        self.write("""
            wavelength: 1
            domain: {z: {range: [0, 1], boundary: pec}}
            grid: {step: 0.1}
            materials: {tuned: {epsilon: (sin(pi/20)/(0.1*pi))^2}}  # the grid's own lowest mode
            background: tuned
            sources: {d: {type: dipole, at: [0, 0, 0.3], moment: [1, 0, 0]}}""")
        done = self.afdfd("scene.yaml", "--json", "--pictures", "new/pictures", "--vtk", "frames", status=3)
        self.assertIn("cavity at resonance", done.stderr)
        self.assertEqual(done.stdout, "")
        self.assert_nothing_changed()

    def test_a_peak_that_leaves_the_band_on_a_coarse_grid(self):
        # The slab is four waves thick at 1, and the grid's dispersion moves that peak to longer waves.
        self.write("""
            wavelength: {from: 0.98, to: 1.025, count: 31}
            domain: {z: {range: [-0.1, 0.5], boundary: pml}}
            grid: {step: 0.005}
            materials: {m: {index: 10}}
            objects: [{type: box, z: [0, 0.4], material: m}]
            sources: {w: {type: plane_wave, direction: +z, polarization: s}}
            monitors: {rt: {type: diffraction}, peak: {type: resonance, of: rt.T}}""")
        report = json.loads(self.afdfd("scene.yaml", "--json", "--converge").stdout)
        self.assertIn("monitor 'peak', for source 'w', loses its peak on a coarser grid", " ".join(report["warnings"]))
        (spectrum,) = report["spectra"]
        self.assertEqual(spectrum["extrapolated"], spectrum["monitors"])
        self.assertGreater(spectrum["error"]["peak"]["wavelength"], abs(spectrum["monitors"]["peak"]["wavelength"] - 1))


if __name__ == "__main__":
    unittest.main()
