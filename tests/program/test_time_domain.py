"""Traces in the HDF5 file, checkpoints, and the flags of the time-domain method."""

import json
import shutil
import signal
import subprocess
import time
import unittest

import numpy as np
import xarray

from harness import AFDFD, GRATING, ROOT, ProgramTest, arrays, limits_memory

RINGING = """\
method: fdtd
wavelength: [1, 1.2]
parameters: {steps: 100000}
domain: {x: {range: [0, 1], boundary: periodic}, z: {range: [0, 1], boundary: pec}}
grid: {step: 0.025}
time: {steps: steps}
materials: {m: {epsilon: [2, 3, 4], rotate: [{y: 30}], epsilon_terms: {type: drude, frequency: 1e8}}}
objects: [{type: cylinder, axis: y, center: [0.5, 0, 0.5], radius: 0.2, material: m}]
sources:
  first: {type: dipole, at: [0.1, 0, 0.2], moment: [1, 1, 0]}
  second: {type: dipole, at: [0.8, 0, 0.7], moment: [0, 0, 1]}
monitors:
  point: {type: probe, at: [0.3, 0, 0.8]}
  movie: {type: fields, every: 5000}
  stored: {type: energy, every: 1000}
"""

# Its index is negative below 210 MHz, so a PML makes the pulse's weak low frequencies grow.
GROWING = """\
method: fdtd
frequency: 300 MHz
domain: {z: {range: [-0.5, 0.5], boundary: pml}}
grid: {step: 0.02}
time: {steps: 200000, checkpoint: 1 ms}
materials: {m: {epsilon_terms: {type: drude, frequency: 210 MHz}, mu_terms: {type: drude, frequency: 210 MHz}}}
objects: [{type: box, z: [0, .inf], material: m}]
sources: {w: {type: plane_wave, direction: +z, polarization: s}}
monitors: {rt: {type: diffraction}}
"""


class Traces(ProgramTest):
    def test_the_laminate_saves_the_papers_pulse_and_its_echo(self):
        self.afdfd(ROOT / "scenes/laminate.yaml")
        echo, total = (
            xarray.open_dataset(self.folder / "laminate.h5", group=f"monitors/{name}", engine="h5netcdf").squeeze()
            for name in ("reflected", "total"))
        self.assertEqual(echo.time.size, 32768)
        np.testing.assert_allclose(np.diff(echo.time), 156.25e-15, rtol=1e-9)
        incident = (total.E_t - echo.E_t).sel(component="z").values
        peak = incident.argmax()
        np.testing.assert_allclose(incident[[peak - 800, peak, peak + 800]], [1e-4, 1, 1e-4], rtol=0.02)

        # As in the paper, the ratio of the traces' transforms is the reflection coefficient: here at 4 GHz.
        omega = 2 * np.pi * 4e9
        wave = np.exp(-1j * omega * echo.time.values)
        at_the_face = wave @ echo.E_t.values / (wave @ incident) * np.exp(2j * omega * 3.75e-3 / 299792458)
        np.testing.assert_allclose(at_the_face, [0, -0.06263 - 0.01949j, -0.63096 - 0.05534j], atol=1e-3)

    def test_snapshots_hold_what_a_probe_sees(self):
        self.solve(RINGING, "--set", "steps=10000")
        movie, point = (xarray.open_dataset(self.folder / "scene.h5", group=f"monitors/{name}", engine="netcdf4")
                        for name in ("movie", "point"))
        self.assertEqual(movie.Ey_t.dims, ("run", "source", "time", "x", "y", "z"))
        self.assertEqual(movie.time.size, 2)
        here = movie.Ey_t.sel(source="first").sel(x=0.3, z=0.8, method="nearest").squeeze()
        seen = point.E_t.sel(source="first", component="y").sel(time=movie.time, method="nearest").squeeze()
        self.assertGreater(abs(seen).min(), 0)
        np.testing.assert_allclose(here, seen, rtol=1e-5)

    @limits_memory
    def test_memory_does_not_grow_with_the_snapshots(self):
        scene = RINGING.replace("every: 5000", "every: 1")
        short, long = (self.solve(scene, "--set", f"steps={n}")["stats"]["peak_memory_bytes"] for n in (50, 500))
        self.assertLess(long - short, 0.2 * (self.folder / "scene.h5").stat().st_size)


class Checkpoints(ProgramTest):
    def stop_after_checkpoint(self, number, *arguments, after_warning=None):
        checkpoint = self.folder / "scene.h5.checkpoint"
        before = checkpoint.stat().st_mtime_ns if checkpoint.exists() else None
        with subprocess.Popen([AFDFD, "scene.yaml", "--quiet", *arguments], cwd=self.folder, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            if after_warning:
                self.assertTrue(any(after_warning in line for line in process.stderr))
                before = checkpoint.stat().st_mtime_ns if checkpoint.exists() else None
            while not checkpoint.exists() or checkpoint.stat().st_mtime_ns == before:
                self.assertIsNone(process.poll(), "it ended with no new checkpoint")
                time.sleep(0.001)
            for _ in range(2):  # as timeout does
                process.send_signal(number)
            return process.wait(), process.stderr.read()

    def test_a_resumed_run_ends_as_an_unbroken_one_does(self):
        whole = self.solve(RINGING.replace("steps: steps", "steps: steps, checkpoint: 1 ms"), "-o", "whole.h5")
        status, message = self.stop_after_checkpoint(signal.SIGTERM)
        self.assertEqual(status, 143)
        self.assertIn("--resume", message)
        self.assertEqual(self.files(), ["scene.h5.checkpoint", "scene.yaml", "whole.h5"])
        self.stop_after_checkpoint(signal.SIGKILL, "--resume", "--threads", "1")

        resumed = json.loads(self.afdfd("scene.yaml", "--json", "--resume").stdout)
        self.assertEqual((resumed["rows"], resumed["warnings"]), (whole["rows"], whole["warnings"]))
        np.testing.assert_equal(arrays(self.folder / "scene.h5"), arrays(self.folder / "whole.h5"))
        self.assertNotIn("scene.h5.checkpoint", self.files())

    def test_a_run_that_began_again_with_an_absorber_resumes_with_it(self):
        whole = self.solve(GROWING, "-o", "whole.h5")
        status, _ = self.stop_after_checkpoint(signal.SIGTERM, after_warning="graded absorber")
        self.assertEqual(status, 143)
        done = self.afdfd("scene.yaml", "--json", "--resume")
        self.assertNotIn("step 20000 ", done.stderr)
        resumed = json.loads(done.stdout)
        self.assertEqual((resumed["rows"], set(resumed["warnings"])), (whole["rows"], set(whole["warnings"])))
        self.assertAlmostEqual(resumed["rows"][0]["monitors"]["rt"]["T"], 1, delta=1e-4)  # ε = μ reflects nothing

    def test_a_checkpoint_that_does_not_fit_is_refused_and_kept(self):
        self.write(RINGING.replace("steps: steps", "steps: steps, checkpoint: 1 ms"))
        self.stop_after_checkpoint(signal.SIGINT)
        checkpoint = self.folder / "scene.h5.checkpoint"
        saved = checkpoint.read_bytes()
        for change in (["--set", "steps=60000"], ["--precision", "double"]):
            self.assertIn("another scene", self.afdfd("scene.yaml", "--resume", *change, status=2).stderr)
        self.assertEqual(checkpoint.read_bytes(), saved)
        for damaged in (saved[:-100], saved[:5000] + bytes([saved[5000] ^ 1]) + saved[5001:]):
            checkpoint.write_bytes(damaged)
            self.assertIn("damaged", self.afdfd("scene.yaml", "--resume", status=2).stderr)

    def test_a_stored_checkpoint_of_version_1_resumes(self):
        shutil.copytree(ROOT / "tests/stored/checkpoint-1", self.folder, dirs_exist_ok=True)
        whole = json.loads(self.afdfd("scene.yaml", "--json", "-o", "whole.h5").stdout)
        done = self.afdfd("scene.yaml", "--json", "--resume")
        self.assertEqual(json.loads(done.stdout)["stats"]["steps"], whole["stats"]["steps"])
        self.assertIn("step 40000 ", done.stderr.splitlines()[0])
        wanted, found = arrays(self.folder / "whole.h5"), arrays(self.folder / "scene.h5")
        for name in ("monitors/line/Ey", "monitors/line/Ex_t", "monitors/stored/energy_t"):
            np.testing.assert_allclose(found[name], wanted[name], atol=1e-3 * abs(wanted[name]).max())

    def test_a_checkpoint_of_equations_that_were_corrected_since_starts_again(self):
        shutil.copytree(ROOT / "tests/stored/checkpoint-1-metal", self.folder, dirs_exist_ok=True)
        whole = json.loads(self.afdfd("scene.yaml", "--json", "-o", "whole.h5").stdout)
        self.assertIn("another scene", self.afdfd("scene.yaml", "--resume", "--precision", "double", status=2).stderr)
        resumed = json.loads(self.afdfd("scene.yaml", "--json", "--resume").stdout)
        self.assertIn("starts again", " ".join(resumed["warnings"]))
        self.assertEqual(resumed["rows"], whole["rows"])
        self.assertNotIn("scene.h5.checkpoint", self.files())


class Flags(ProgramTest):
    def test_a_dry_run_gives_the_step_and_the_runs(self):
        stats = self.solve(GRATING, "--method", "fdtd", "--dry-run")["stats"]
        self.assertAlmostEqual(stats["stability_limit"] * 299792458 / 0.05e-6, 0.5**0.5)
        self.assertLess(stats["time_step"], stats["stability_limit"])
        self.assertEqual((stats["solver"], stats["runs"]), ("fdtd", 2))
        self.assertEqual(self.files(), ["scene.yaml"])

    def test_flags_of_the_other_method_are_not_ignored_silently(self):
        for flags in (["--precision", "double"], ["--method", "fdtd", "--solver", "mumps"]):
            self.assertIn(flags[-2], " ".join(self.solve(GRATING, "--dry-run", *flags)["warnings"]))


if __name__ == "__main__":
    unittest.main()
