"""A sweep survives signals, failed points and being cut into shards."""

import json
import os
import random
import resource
import shutil
import signal
import time
import unittest
from pathlib import Path

import numpy as np

from harness import CAVITY, GRATING, ROOT, ProgramTest, arrays, numbers

SWEEP = GRATING.replace("wavelength: 1", "wavelength: [1, 1.1]") + """\
  line: {type: fields, z: [0.1, 0.1]}
sweep: {depth: {from: 0.1, to: 0.4, count: 30}}
"""
SPECTRUM = GRATING.replace("wavelength: 1", "wavelength: {from: 1, to: 1.1, count: 300}")


def is_running(process_id):
    try:
        return Path(f"/proc/{process_id}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class Resuming(ProgramTest):
    def report(self, *arguments, status=0):
        return json.loads(self.afdfd("scene.yaml", "--json", *arguments, status=status).stdout)

    def wait_for(self, condition):
        deadline = time.monotonic() + 100
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.001)

    def stored_bytes(self):
        try:
            return sum(log.stat().st_size for log in self.folder.glob("scene.h5.parts/*.rows"))
        except OSError:
            return 0

    def start_and_wait_for_rows(self, *arguments, more_than=50_000):
        """Returns the process and its workers."""
        process = self.start("scene.yaml", "--quiet", *arguments)
        self.wait_for(lambda: self.stored_bytes() > more_than)
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
        return process, [int(word) for word in children.split()]

    def test_a_run_killed_at_random_moments_gives_the_uninterrupted_results(self):
        moments = random.Random(1)
        for scene, tolerance in ((SWEEP, 1e-8), (SPECTRUM, 1e-6)):
            seconds = self.solve(scene, "-o", "whole.h5")["stats"]["seconds"]
            for number in 3 * [signal.SIGKILL, signal.SIGTERM, signal.SIGKILL, signal.SIGINT]:
                process = self.start("scene.yaml", "--resume", "--quiet")
                time.sleep(moments.uniform(0, 0.4 * seconds))
                process.send_signal(number)
                self.assertIn(process.wait(), (0, -number, 128 + number), process.stderr.read())
            self.assertGreater(self.report("--resume")["stats"]["resumed_rows"], 0)
            self.assert_same_results("scene.h5", "whole.h5", tolerance)
            self.assertEqual(self.files(), ["scene.h5", "scene.yaml", "whole.h5"])
            (self.folder / "scene.h5").unlink()

    def test_workers_end_with_their_parent_and_only_the_rest_is_solved(self):
        self.write(SWEEP)
        process, workers = self.start_and_wait_for_rows()
        self.assertTrue(workers)
        process.kill()
        self.wait_for(lambda: not any(map(is_running, workers)))
        stats = self.report("--resume")["stats"]
        self.assertTrue(0 < stats["resumed_rows"] < 120)
        self.assertEqual(stats["factorizations"], 60 - stats["resumed_rows"] / 2)

    def test_a_killed_worker_fails_only_its_point(self):
        self.solve(SWEEP, "-o", "whole.h5")
        process, workers = self.start_and_wait_for_rows()
        os.kill(workers[0], signal.SIGKILL)
        self.assertEqual(process.wait(), 3)
        self.assertRegex(process.stderr.read(), r"depth=.*killed")
        self.assertLessEqual(self.report("--resume")["stats"]["factorizations"], 2)
        self.assert_same_results("scene.h5", "whole.h5")

    def test_a_failed_point_is_named_and_the_others_finish(self):
        self.write(CAVITY)
        done = self.afdfd("scene.yaml", "--json", status=3)
        self.assertRegex(done.stderr, "detuning=1\\b.*cavity at resonance")
        report = json.loads(done.stdout)
        self.assertEqual([row["parameters"]["detuning"] for row in report["rows"]], [0.5, 1.5])
        self.assertEqual([failure["parameters"] for failure in report["failures"]], [{"detuning": 1}])
        for name in ("monitors/spot/E", "monitors/fields/Ex", "residual"):
            by_point = arrays(self.folder / "scene.h5")[name].reshape(3, -1)
            np.testing.assert_array_equal(np.isnan(by_point).mean(axis=1), [0, 1, 0])
        self.assertEqual(self.report("--resume", status=3)["stats"]["resumed_rows"], 2)

    def test_a_full_disk_and_a_damaged_row_lose_only_their_own(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
        self.solve(SWEEP, "-o", "whole.h5")
        self.assertIn("cannot write scene.h5.parts", self.afdfd("scene.yaml", status=3, preexec_fn=limit).stderr)
        log = max(self.folder.glob("scene.h5.parts/*.rows"), key=lambda path: path.stat().st_size)
        content = bytearray(log.read_bytes())
        content[len(content) // 2] ^= 1
        log.write_bytes(content)
        self.assertGreater(self.report("--resume")["stats"]["resumed_rows"], 0)
        self.assert_same_results("scene.h5", "whole.h5")

    def test_rows_of_other_inputs_are_refused_and_kept(self):
        scene = SWEEP.replace("{depth: 0.2}", "{depth: 0.2, spare: 0}").replace("count: 30", "count: 2")
        for first in (["--shard", "1/2"], ["--resume"]):
            self.write(scene)
            self.afdfd("scene.yaml", *first)
            kept = {path: path.read_bytes() for path in self.folder.rglob("*") if path.suffix in (".rows", ".h5")}
            for flags, cause in ((["--set", "spare=1"], "other --set values"), (["--method", "fdtd"], "another method"),
                                 (["--converge"], "no --converge")):
                self.assertIn(cause, self.afdfd("scene.yaml", "--resume", *flags, status=2).stderr)
            self.write(scene.replace("[2, 3, 4]", "[2, 3, 5]"))
            self.assertIn("another scene", self.afdfd("scene.yaml", "--resume", status=2).stderr)
            self.assertEqual({path: path.read_bytes() for path in kept}, kept)

    def test_an_interrupted_run_with_other_inputs_leaves_the_stored_rows(self):
        self.write(SWEEP.replace("{depth: 0.2}", "{depth: 0.2, spare: 0}"))
        self.afdfd("scene.yaml", "--shard", "1/30")
        mistake, _ = self.start_and_wait_for_rows("--set", "spare=1", more_than=self.stored_bytes() + 50_000)
        mistake.terminate()
        self.assertEqual(mistake.wait(), 143)
        self.assertEqual(self.report("--resume")["stats"]["resumed_rows"], 4)

    def test_a_resumed_run_outlives_the_one_whose_rows_it_took(self):
        self.write(SWEEP)
        first, _ = self.start_and_wait_for_rows()
        second = self.start("scene.yaml", "--resume", "--threads", "1", "--quiet")
        self.assertEqual((first.wait(), second.wait()), (0, 0))
        self.assertEqual(self.files(), ["scene.h5", "scene.yaml"])

    def test_shards_at_the_same_time_add_up_to_the_whole(self):
        for scene, tolerance in ((SWEEP, 1e-8), (SPECTRUM, 1e-6)):
            rows = self.solve(scene, "-o", "whole.h5")["rows"]
            shards = [self.start("scene.yaml", "--shard", f"{n}/4", "--quiet") for n in (1, 2, 3, 4)]
            self.assertEqual([shard.wait() for shard in shards], [0, 0, 0, 0])
            stats = self.report("--resume")["stats"]
            self.assertEqual((stats["factorizations"], stats["resumed_rows"]), (0, len(rows)))
            self.assert_same_results("scene.h5", "whole.h5", tolerance)

    def test_a_finished_output_gives_its_rows_again(self):
        band = "wavelength: {from: 1.45, to: 1.7, count: 9}"
        with_peak = GRATING.replace("wavelength: 1", band) + """\
  spot: {type: probe, at: [0, 0, 0]}
  peak: {type: resonance, of: 1/(1 + 1e4*(rt.R - 0.01)^2)}
"""
        for scene, flags in ((with_peak, []), (with_peak + "sweep: [{depth: 0.1}, {}]", ["--converge"]),
                             (GRATING + "sweep: {depth: [0.1, 0.2]}", ["--method", "fdtd"])):
            first = self.solve(scene.replace("step: 0.05", "step: 0.1"), *flags)
            written = (self.folder / "scene.h5").stat().st_mtime_ns
            again = self.report("--resume", *flags)
            self.assertEqual(again["stats"]["factorizations"], 0)
            self.assertEqual(again["stats"]["resumed_rows"], len(first["rows"]))
            self.assertEqual(again["stats"]["cells"], first["stats"]["cells"])
            self.assertEqual(numbers({**again, "stats": 0, "warnings": sorted(again["warnings"])}),
                             numbers({**first, "stats": 0, "warnings": sorted(first["warnings"])}))
            self.assertEqual((self.folder / "scene.h5").stat().st_mtime_ns, written)

    def test_every_frequency_takes_no_stored_row_from_the_model(self):
        scene = SPECTRUM.replace("count: 300", "count: 30").replace("to: 1.1", "to: 1.01")
        for first in (["--shard", "1/1"], []):
            self.assertFalse(all(row["solved_in_full"] for row in self.solve(scene, *first)["rows"]))
            self.assertTrue(all(row["solved_in_full"] for row in self.report("--resume", "--every-frequency")["rows"]))

    def test_stored_rows_and_results_of_version_1_resume(self):
        shutil.copytree(ROOT / "tests/stored/rows-1", self.folder, dirs_exist_ok=True)
        self.afdfd("scene.yaml", "-o", "whole.h5")
        self.assertEqual(self.report("--resume")["stats"]["resumed_rows"], 4)
        self.assert_same_results("scene.h5", "whole.h5", 1e-3)
        self.assertEqual(self.report("--resume", "-o", "finished.h5")["stats"]["resumed_rows"], 6)


if __name__ == "__main__":
    unittest.main()
