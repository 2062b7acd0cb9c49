"""No output takes the place of an input or of another output, however its path is spelt."""

import os
import subprocess
import unittest

import h5py
import numpy as np

from harness import AFDFD, ProgramTest

TABLE = "wavelength (um),n\n0.5,2\n1.5,2\n"


def film(material="index: {file: n.csv}"):
    return f"""\
length_unit: um
wavelength: 1
domain: {{z: {{range: [-0.2, 0.4], boundary: pml}}}}
materials: {{m: {{{material}}}}}
objects: [{{type: box, z: [0, 0.2], material: m}}]
sources: {{s: {{type: plane_wave, direction: +z, polarization: s}}}}
monitors: {{rt: {{type: diffraction}}}}
expect: [{{value: rt.R, below: 1}}]
"""


class Overwrites(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write(film())
        self.write(TABLE, "n.csv")

    def contents(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def assert_refused(self, words, message="replace", **options):
        before = self.contents()
        with self.subTest(words):
            self.assertIn(message, self.afdfd(*words.split(), status=2, **options).stderr)
            self.assertEqual(self.contents(), before)

    def test_no_flag_replaces_the_scene_or_its_data(self):
        (self.folder / "here").symlink_to(".")
        for name in ("scene.yaml", "n.csv"):
            (self.folder / f"{name}-soft.s2p").symlink_to(name)
            os.link(self.folder / name, self.folder / f"{name}-hard.s2p")
            for flag in ("-o", "--csv", "--junit", "--report", "--touchstone"):
                self.assert_refused(f"scene.yaml {flag} here/{name}-soft.s2p")
            self.assert_refused(f"scene.yaml --csv {name}-hard.s2p")

    def test_a_scene_on_standard_input(self):
        with open(self.folder / "scene.yaml") as scene:
            self.assert_refused("- -o scene.yaml", stdin=scene)

    def test_a_map_with_the_name_of_the_default_output(self):
        with h5py.File(self.folder / "scene.h5", "w") as file:
            file["epsilon"] = np.array([2.0, 3.0])
        self.write(film("epsilon: {file: scene.h5, dataset: epsilon, z: [0, 0.2]}"))
        self.assert_refused("scene.yaml")

    def test_a_scene_that_cannot_be_read_replaces_only_an_earlier_junit_report(self):
        self.afdfd("scene.yaml", "--junit", "earlier.xml")
        self.write("typo: 1\n" + film())
        self.assert_refused("scene.yaml --junit n.csv", "typo")
        for name in ("earlier.xml", "new.xml"):
            self.afdfd("scene.yaml", "--junit", name, status=2)
            self.assertIn("typo", (self.folder / name).read_text())

    def test_names_that_come_from_the_output(self):
        (self.folder / "a.parts").mkdir()
        for name in ("a.checkpoint", "a.parts/point-1"):
            self.write(TABLE, name)
            self.write(film(f"index: {{file: {name}}}"), "other.yaml")
            self.assert_refused("other.yaml -o a")
            self.write(film("index: 2"), name)
            self.assert_refused(f"{name} -o a")
            self.assert_refused(f"scene.yaml -o a --csv {name}", "unfinished work")
        self.assert_refused("scene.yaml -o b --pictures b.parts", "unfinished work")

    def test_files_in_the_folders_of_views(self):
        self.afdfd("scene.yaml", "--pictures", "out", "--vtk", "out2")
        for flag, pattern in (("--pictures out", "out/*.png"), ("--vtk out2", "out2/*.pvd")):
            path = min(self.folder.glob(pattern))
            self.assert_refused(f"scene.yaml {flag} --csv {path.relative_to(self.folder)}")
            path.write_text(TABLE)
            self.write(film(f"index: {{file: {path.relative_to(self.folder)}}}"))
            for source in ("scene.yaml", "scene.h5"):
                self.assertIn("which this run reads", self.afdfd(source, *flag.split(), status=2).stderr)
                self.assertEqual(path.read_text(), TABLE)

    def test_two_outputs_meet_through_a_link_to_a_file_still_to_be_made(self):
        (self.folder / "link").symlink_to("table")
        self.assert_refused("scene.yaml -o link --csv table")
        self.afdfd("scene.yaml", "-o", "link")
        self.assertTrue((self.folder / "link").is_symlink() and h5py.is_hdf5(self.folder / "table"))

    def test_standard_output(self):
        self.assert_refused("scene.yaml -o /dev/stdout", "cannot be streamed")
        self.assert_refused("scene.yaml --json --junit /dev/stdout", "cannot both go")
        self.write("earlier\n", "log")
        for flags, status in (("--csv log", 2), ("--junit /dev/stdout", 0)):
            with open(self.folder / "log", "a") as log:
                done = subprocess.run([AFDFD, "scene.yaml", "-q", *flags.split()], cwd=self.folder,
                                      stdout=log, stderr=log)
            self.assertEqual(done.returncode, status)
        self.assertRegex((self.folder / "log").read_text(), "(?s)^earlier\n.*</testsuites>.*wrote scene.h5")

    def test_any_number_of_outputs_go_to_nowhere(self):
        self.afdfd("scene.yaml", "-o", "/dev/null", "--csv", "/dev/null", "--junit", "/dev/null")
        self.assertEqual(self.files(), ["n.csv", "scene.yaml"])

    def test_odd_counts(self):
        for flag in ("--threads 1e9", "--threads 99999999999", "--threads -1", "--shard 0/0", "--shard 1/99999999999"):
            self.assert_refused("scene.yaml " + flag, flag.split()[0])


if __name__ == "__main__":
    unittest.main()
