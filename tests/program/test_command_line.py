import json
import re
import unittest

from harness import GRATING, ROOT, ProgramTest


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
        for arguments, message in (((), "scene"), (("absent.yaml",), "absent.yaml"), ((".",), "directory"),
                                   (("typo.yaml", "--json"), "typo.yaml:9:20: error: unknown key"),
                                   (("scene.yaml", "--solver", "mums"), "mumps"),
                                   (("scene.yaml", "--set", "depht=1"), "depth"),
                                   (("scene.yaml", "--threads", "0"), "threads"),
                                   (("scene.yaml", "--fast"), "--fast"),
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

    def test_the_whole_scenes_in_the_docs_run(self):
        pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
        blocks = [block for page in pages for block in re.findall("(?s)```yaml\n(.*?)```", page.read_text("utf-8"))]
        scenes = [block for block in blocks if "domain:" in block and "sources:" in block]
        self.assertTrue(scenes)
        for scene in scenes:
            self.assertEqual(self.solve(scene)["warnings"], [])


if __name__ == "__main__":
    unittest.main()
