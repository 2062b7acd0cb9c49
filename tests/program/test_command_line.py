import contextlib
import json
import os
import pty
import subprocess
import unittest

from harness import AFDFD, GRATING, ROOT, ProgramTest


class CommandLine(ProgramTest):
    def test_json_has_a_row_for_each_frequency_and_source(self):
        report = self.solve(GRATING.replace("wavelength: 1", "wavelength: [1, 2]"))
        self.assertEqual((report["format"], report["output"], report["warnings"]), (1, "scene.h5", []))
        self.assertEqual([(round(row["frequency"] / 1e12), row["source"]) for row in report["rows"]],
                         [(300, "s"), (300, "p"), (150, "s"), (150, "p")])
        self.assertEqual(report["stats"]["cells"], 30 * (20 + 2 * 20))
        self.assertEqual(report["stats"]["factorizations"], 2)
        for row, orders in zip(report["rows"][::2], (["-1,0", "0,0", "1,0"], ["0,0"])):
            self.assertEqual(row["parameters"], {"depth": 0.2})
            reflected = row["monitors"]["rt"]["reflected"]
            self.assertEqual(sorted(reflected), orders)
            self.assertAlmostEqual(sum(o["s"] + o["p"] for o in reflected.values()), row["monitors"]["rt"]["R"])

    def test_results_and_progress_go_to_separate_streams(self):
        self.write(GRATING)
        done = self.afdfd("scene.yaml")
        self.assertIn("rt.R", done.stdout)
        self.assertIn("solve 1 of 1", done.stderr)
        self.assertNotRegex(done.stderr, "[\r\x1b]")
        self.assertEqual(self.afdfd("scene.yaml", "--quiet").stderr, "")

    def test_the_output_goes_to_the_current_folder(self):
        self.afdfd(ROOT / "scenes/fresnel.yaml")
        self.afdfd(ROOT / "scenes/fresnel.yaml", "-o", "other name.h5")
        self.assertEqual(self.files(), ["fresnel.h5", "other name.h5"])

    def test_set_overrides_a_parameter(self):
        row = self.solve(GRATING, "--set", "depth=0 nm")["rows"][0]
        self.assertEqual(row["parameters"], {"depth": 0})
        self.assertLess(row["monitors"]["rt"]["R"], 1e-9)

    def test_the_number_of_threads_does_not_change_the_answer(self):
        rows = [self.solve(GRATING, "--threads", threads)["rows"][0] for threads in ("1", "2", "7")]
        for row in rows:
            self.assertAlmostEqual(row["monitors"]["rt"]["R"], rows[0]["monitors"]["rt"]["R"], places=9)

    def test_a_dry_run_writes_nothing(self):
        self.write(GRATING)
        self.assertRegex(self.afdfd("scene.yaml", "--dry-run").stdout, "(?s)1800.*(mumps|umfpack).*MB")
        self.assertEqual(self.files(), ["scene.yaml"])

    def test_bad_flags_and_files_exit_2(self):
        self.write(GRATING)
        self.write(GRATING.replace("epsilon", "epsilom"), "typo.yaml")
        for arguments, message in (((), "--examples"), (("absent.yaml",), "absent.yaml"), ((".",), "directory"),
                                   (("typo.yaml", "--json"), "typo.yaml:9:20: error: unknown key"),
                                   (("scene.yaml", "--solver", "mums"), "mumps"),
                                   (("scene.yaml", "--set", "depht=1"), "depth"),
                                   (("scene.yaml", "--threads", "0"), "threads"),
                                   (("scene.yaml", "--fast"), "--fast"),
                                   (("scene.yaml", "--pictres=out"), "did you mean '--pictures'?"),
                                   (("scene.yaml", "--schema"), "cannot go with 'scene.yaml'"),
                                   (("scene.yaml", "-o", "scene.yaml"), "replace the scene")):
            with self.subTest(arguments):
                done = self.afdfd(*arguments, status=2)
                self.assertIn(message, done.stderr)
                self.assertEqual(done.stdout, "")
        self.assertEqual(self.files(), ["scene.yaml", "typo.yaml"])

    def test_text_encodings_give_the_same_result(self):
        text = GRATING.replace("depth: 0.2", "depth: 0.2 µm")
        wanted = self.solve(text)["rows"][0]["monitors"]["rt"]["R"]
        for encoding in ("utf-8-sig", "utf-16", "cp1252"):
            (self.folder / "saved.yaml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
            row = json.loads(self.afdfd("saved.yaml", "--json").stdout)["rows"][0]
            self.assertAlmostEqual(row["monitors"]["rt"]["R"], wanted, places=9)


class ViewFlags(ProgramTest):
    def assert_refused(self, first, cases):
        before = {name: (self.folder / name).read_bytes() for name in self.files()}
        for arguments, message in cases:
            with self.subTest(arguments):
                self.assertIn(message, self.afdfd(first, *arguments, status=2).stderr)
        self.assertEqual({name: (self.folder / name).read_bytes() for name in self.files()}, before)

    def test_no_view_takes_the_place_of_another_file(self):
        self.write(GRATING)
        (self.folder / "link.yaml").symlink_to("scene.yaml")
        self.assert_refused("scene.yaml", (
            (("--report", "scene.yaml"), "--report would replace scene.yaml"),
            (("--report", "link.yaml"), "--report would replace scene.yaml"),
            (("--touchstone", self.folder / "scene.h5"), "--touchstone would replace scene.h5"),
            (("--csv", "a", "--report", "./a"), "--report would replace a"),
            (("--junit", "a", "--touchstone", "a"), "--touchstone would replace a"),
            (("--report", "a", "--touchstone", "a"), "--touchstone would replace a"),
            (("--pictures", "scene.yaml"), "scene.yaml is a file"),
            (("--vtk", "scene.h5"), "another output"),
            (("--report", "a", "--pictures", "a/"), "another output")))

    def test_flags_that_make_no_sense_are_refused(self):
        self.write(GRATING)
        views = ("--report", "--pictures", "--vtk", "--touchstone")
        self.assert_refused("scene.yaml", (
            *(((flag, ""), flag + " needs") for flag in views),
            *(((flag, "a", "--shard", "1/2"), f"give {flag} to the run that gathers") for flag in views),
            *(((flag, "a", "--dry-run"), "cannot go with " + flag) for flag in ("--vtk", "--touchstone")),
            (("--report", "-"), "standard output"),
            (("--draw", "Ez", "--report", "a"), "needs --pictures"),
            (("--draw", "", "--pictures", "a"), "--draw needs"),
            (("--at", "source=s"), "--at chooses"),
            (("--at", "source", "--report", "a"), "NAME=VALUE"),
            (("--at", "source=", "--report", "a"), "NAME=VALUE")))

    def test_a_dry_run_takes_pictures_and_a_report(self):
        self.write(GRATING)
        self.afdfd("scene.yaml", "--dry-run", "--pictures", "out", "--report", "page.html")

    def test_a_result_file_takes_only_flags_that_have_an_effect(self):
        self.solve(GRATING)
        ignored = ("--set depth=1", "--json", "--csv t", "--check", "--junit t", "--output t", "--method fdtd",
                   "--converge", "--resume", "--dry-run", "--shard 1/2", "--every-frequency", "--precision double",
                   "--kernel auto", "--out-of-core t")
        self.assert_refused("scene.h5", (
            ((), "to see them, add --report"),
            (("--report", "scene.h5"), "would replace scene.h5"),
            *((("--vtk", "out", *flag.split()), flag.split()[0] + " belongs to a run") for flag in ignored)))
        self.afdfd("scene.h5", "--pictures", "out", "--draw", "device", "--quiet",
                   "--threads", "1", "--solver", "umfpack")


class Colour(ProgramTest):
    def on_terminal(self, *arguments, **variables):
        """What a terminal gets from standard error."""
        ours, theirs = pty.openpty()
        environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
        subprocess.run([AFDFD, *arguments], cwd=self.folder, stdout=subprocess.DEVNULL, stderr=theirs,
                       env={**environment, "TERM": "xterm", **variables})
        os.close(theirs)
        text = b""
        with open(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):  # which marks its end
            while part := terminal.read(4096):
                text += part
        return text.decode()

    def assert_coloured_only_on_request(self, label, *arguments, status):
        coloured = rf"\x1b\[[\d;]+m{label}\x1b\[0m "
        self.assertRegex(self.on_terminal(*arguments), coloured)
        self.assertRegex(self.on_terminal(*arguments, NO_COLOR=""), coloured)
        for plain in (self.on_terminal(*arguments, NO_COLOR="0"), self.on_terminal(*arguments, TERM="dumb"),
                      self.afdfd(*arguments, status=status).stderr):
            self.assertIn(label, plain)
            self.assertNotIn("\x1b", plain)

    def test_warnings(self):
        self.write(GRATING.replace("step: 0.05", "step: 0.25"))
        self.assert_coloured_only_on_request("warning:", "scene.yaml", "--quiet", status=0)

    def test_errors(self):
        self.write(GRATING.replace("epsilon", "epsilom"))
        self.assert_coloured_only_on_request("error:", "scene.yaml", status=2)


if __name__ == "__main__":
    unittest.main()
