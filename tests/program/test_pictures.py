"""--pictures, --draw and --at, and the views of an earlier run's file."""

import shutil
import unittest

import numpy as np
from PIL import Image

from harness import CAVITY, GRATING, ROOT, ProgramTest

GOLD = """\
length_unit: nm
wavelength: 633
domain: {z: {range: [-100, 150], boundary: pml}}
materials: {gold: {index: {file: data/gold.yml}}}
objects: [{type: box, z: [0, 30], material: gold}]
sources: {s: {type: plane_wave, direction: +z, polarization: s}}
"""


class Pictures(ProgramTest):
    def pictures(self, folder="out"):
        return sorted(path.name for path in (self.folder / folder).iterdir())

    def pixels(self, name):
        with Image.open(self.folder / name) as picture:
            return np.asarray(picture.convert("RGB")).astype(int)

    def test_a_run_and_its_file_give_the_same_pictures(self):
        self.solve(GRATING, "--set", "depth=0.3", "--pictures", "out")
        (self.folder / "scene.yaml").unlink()
        before = (self.folder / "scene.h5").read_bytes()
        self.assertEqual(self.afdfd("scene.h5", "--pictures", "again").stdout, "")
        self.assertEqual((self.folder / "scene.h5").read_bytes(), before)
        self.assertIn("device.png", self.pictures())
        self.assertEqual(len(self.pictures()), 5)
        for name in self.pictures():
            np.testing.assert_array_equal(self.pixels(f"out/{name}"), self.pixels(f"again/{name}"), name)

    def test_each_part_has_its_kind_of_colours(self):
        self.solve(GRATING, "--pictures", "out", "--at", "source=s",
                   "--draw", "Ey", "--draw", "abs(E)", "--draw", "phase(Ey)")
        self.assertEqual(self.pictures(), ["fields-Ey.png", "fields-abs-E.png", "fields-phase-Ey.png"])
        red, _, blue = np.moveaxis(self.pixels("out/fields-Ey.png"), 2, 0)
        # A wave that spans a wavelength is as often positive as negative.
        self.assertAlmostEqual((red > blue + 40).sum() / (blue > red + 40).sum(), 1, delta=0.5)

    def test_each_source_is_drawn(self):
        angles = "".join(f"  a{n}: {{type: plane_wave, direction: +z, theta: {n}, polarization: s}}\n"
                         for n in range(6))
        scene = GRATING.replace("sources:\n", "sources:\n" + angles).replace("wavelength: 1", "wavelength: [1, 1.1]")
        self.solve(scene, "--pictures", "out")
        self.assertEqual(len([name for name in self.pictures() if name.endswith("R-T-A.png")]), 8)

    def test_a_plane_that_misses_a_monitor_is_not_drawn_from_it(self):
        self.solve(GRATING + "  line: {type: fields, z: [0.3, 0.3]}\n", "--pictures", "out", "--draw", "Ey",
                   "--at", "z=0.3", "--at", "source=s")
        self.assertEqual(self.pictures(), ["line-Ey.png"])
        error = self.afdfd("scene.h5", "--pictures", "out", "--draw", "Ey", "--at", "z=0.1", status=2).stderr
        self.assertIn("nothing is drawn", error)

    def test_a_frequency_that_only_a_later_point_has_is_found(self):
        self.solve(GRATING.replace("wavelength: 1", "wavelength: 5*depth") + "sweep: {depth: [0.2, 0.25]}\n",
                   "--pictures", "out", "--draw", "Ey", "--at", "wavelength=1.25", "--at", "source=s")
        self.afdfd("scene.h5", "--pictures", "same", "--draw", "Ey", "--at", "depth=0.25", "--at", "source=s")
        np.testing.assert_array_equal(self.pixels("out/fields-Ey.png"), self.pixels("same/fields-Ey.png"))

    def test_each_source_gets_its_brightest_snapshot(self):
        scene = GRATING.replace("rt: {type: diffraction}", "film: {type: fields, every: 2}")
        self.solve(scene + "time: {steps: 4000}\n", "--method", "fdtd", "--pictures", "out")
        for source in "sp":
            red, _, blue = np.moveaxis(self.pixels(f"out/film-in-time-{source}.png"), 2, 0)
            self.assertGreater((abs(red - blue) > 60).mean(), 0.1)

    def test_a_dry_run_draws_the_grid_and_solves_nothing(self):
        self.write(GRATING)
        self.afdfd("scene.yaml", "--dry-run", "--pictures", "out")
        self.assertEqual(self.pictures(), ["cells.png", "device.png", "epsilon.png"])
        self.afdfd("scene.yaml", "--dry-run", "--pictures", "one", "--draw", "epsilon.xy", "--report", "page.html")
        self.assertEqual(self.pictures("one"), ["epsilon.xy.png"])
        self.assertEqual(self.files(), ["one", "out", "page.html", "scene.yaml"])

    def test_views_need_no_output_file(self):
        report = self.solve(GRATING, "-o", "/dev/null", "--pictures", "out", "--draw", "Hz")
        self.assertFalse(report["output"])
        self.assertEqual(self.pictures(), ["fields-p-Hz.png", "fields-s-Hz.png"])
        self.assertEqual(self.files(), ["out", "scene.yaml"])

    def test_mistakes_are_found_before_the_solve(self):
        self.write(GRATING)
        for flags, message in (
                (["--draw", "epsilom.xy"], "did you mean 'epsilon.xy'"),
                (["--draw", "phase(E)"], "name a component"),
                (["--draw", "abs(rt)"], "only a field or a tensor"),
                (["--draw", "Ez", "--dry-run"], "needs results"),
                (["--at", "source=q"], "there is no source 'q'"),
                (["--at", "wavelength=2"], "the results have only"),
                (["--at", "depht=1"], "is no axis"),
                (["--at", "z=3"], "the range is"),
                (["--at", "y=0"], "nothing varies along y"),
                (["--at", "time=1ns"], "needs snapshots"),
                (["--at", "frequency=3mm"], "must be a frequency")):
            with self.subTest(flags):
                self.assertIn(message, self.afdfd("scene.yaml", "--pictures", "out", *flags, status=2).stderr)
        self.assertIn("cannot write", self.afdfd("scene.yaml", "--report", "none/page.html", status=3).stderr)
        self.assertEqual(self.files(), ["scene.yaml"])

    def test_names_cannot_lead_out_of_the_folder(self):
        self.solve(GRATING.replace("  s: {", '  "..s": {').replace("  p: {", '  "$(p) <b>": {'),
                   "--pictures", "out", "--draw", "Ey")
        self.assertEqual(self.pictures(), ["fields-..s-Ey.png", "fields-p-b-Ey.png"])

    def test_a_failed_point_leaves_the_others_to_be_shown(self):
        self.write(CAVITY)
        self.afdfd("scene.yaml", "--pictures", "out", "--report", "page.html", status=3)
        self.assertIn("spot-E.png", self.pictures())
        self.assertIn("failed with detuning=1", (self.folder / "page.html").read_text(encoding="utf-8"))

    def test_a_changed_data_file_is_not_drawn_as_the_device(self):
        (self.folder / "in/data").mkdir(parents=True)
        data = self.folder / "in/data/gold.yml"
        shutil.copy(ROOT / "scenes/materials/gold.yml", data)
        self.write(GOLD, "in/scene.yaml")
        self.afdfd("in/scene.yaml")
        self.assertEqual(self.afdfd("scene.h5", "--pictures", "out", "--quiet").stderr, "")
        self.assertIn("device.png", self.pictures())
        self.assertIn("which the scene reads", self.afdfd("in/scene.yaml", "--report", data, status=2).stderr)
        data.write_text(data.read_text(encoding="utf-8") + "# edited\n", encoding="utf-8")
        self.assertIn("has changed since the run", self.afdfd("scene.h5", "--pictures", "later").stderr)
        self.assertEqual(self.pictures("later"), [name for name in self.pictures() if name != "device.png"])


if __name__ == "__main__":
    unittest.main()
