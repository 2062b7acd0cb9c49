"""Every version reads the files of format 1 in tests/stored, and refuses a later format by its number."""

import json
import shutil
import struct
import unittest
import xml.etree.ElementTree as ElementTree

import h5py
import numpy as np

from harness import ROOT, ProgramTest, arrays

STORED = ROOT / "tests/stored"
VIEWS = ["--report", "page.html", "--pictures", "png", "--vtk", "vtk", "--touchstone", "out.s2p", "--threads", "1"]


def airy(index, depth, wavelength):
    """A film's reflection at its front face, in exp(+jωt)."""
    face, trip = (1 - index) / (1 + index), np.exp(-4j * np.pi * index * depth / np.asarray(wavelength))
    return face * (1 - trip) / (1 - face**2 * trip)


def checksum(data):
    """As in src/core/checksum.hpp."""
    total = 0
    for start in range(0, len(data), 8):
        word = int.from_bytes(data[start:start + 8], "little")
        total = (total ^ total >> 29 ^ word) * 0x9e3779b97f4a7c15 % 2**64
    return total


class FormatTest(ProgramTest):
    def copy(self, name):
        shutil.copytree(STORED / name, self.folder, dirs_exist_ok=True)

    def names(self, pattern):
        return {path.name for path in self.folder.glob(pattern)}


class FormatOne(FormatTest):
    def assert_solved_as_stored(self, name, *flags, exact, tolerance):
        self.copy("results-1")
        self.afdfd(name + ".yaml", "--check", "-o", "again.h5", "--threads", "1", *flags)
        stored, again = arrays(self.folder / f"{name}.h5"), arrays(self.folder / "again.h5")
        for found in (stored, again):
            np.testing.assert_allclose(found["monitors/rt/R"][..., 0], abs(exact)**2, 0, tolerance)
        for path, wanted in stored.items():
            self.assertEqual((again[path].ndim, again[path].dtype), (wanted.ndim, wanted.dtype), path)
            if wanted.dtype == object:
                np.testing.assert_array_equal(again[path], wanted, path)
            elif path != "residual" and not path.endswith("_t") and "time" not in path:  # a run may take other steps
                scale = max(abs(wanted).max(), 1e-2)
                np.testing.assert_allclose(again[path], wanted, 0, tolerance * scale, err_msg=path)

    def view(self, path):
        """With every view, and no warning."""
        self.assertEqual(self.afdfd(path, *VIEWS, "--quiet").stderr, "")
        return (self.folder / "page.html").read_text(encoding="utf-8")

    def assert_reflects(self, name, index, depth, tolerance):
        rows = np.loadtxt(self.folder / name, comments=("!", "#"))
        exact = airy(index, depth, 299792458e6 / rows[:, 0])
        np.testing.assert_allclose(rows[:, 1] + 1j * rows[:, 2], exact, 0, tolerance)

    def test_a_scene_gives_its_stored_result(self):
        exact = airy(2, 0.125, [0.8, 1, 1.2])
        self.assert_solved_as_stored("stored", "--set", "depth=0.125", exact=exact, tolerance=1e-3)

    def test_a_sweep_in_time_gives_its_stored_result(self):
        self.assert_solved_as_stored("timed", exact=airy(np.array([[2], [1.25]]), np.array([[0.125], [0.2]]), [0.8, 1]),
                                     tolerance=5e-3)

    def test_a_spectrum_is_shown_whole(self):
        # Written by the program at 7c6c0d7, with --set depth=0.125.
        self.assertIn('"passed":true', self.view(STORED / "results-1/stored.h5"))
        self.assertLessEqual({"device.png", "near-Ey.png", "rt-R-T-A.png"}, self.names("png/*"))
        self.assertEqual(len(ElementTree.parse(self.folder / "vtk/near-s.pvd").findall(".//DataSet")), 3)
        self.assert_reflects("out.s2p", 2, 0.125, 1e-3)

    def test_listed_points_traces_and_snapshots_are_shown_whole(self):
        # Written by the program at c67388f.
        self.assertIn('"passed":true', self.view(STORED / "results-1/timed.h5"))
        self.assertLessEqual({"behind-in-time-E.png", "near-in-time.png", "near-Ey.png"}, self.names("png/*"))
        film = ElementTree.parse(self.folder / "vtk/near-s-time-n=2,depth=0.125.pvd")
        self.assertEqual(len(film.findall(".//DataSet")), 10)
        self.assert_reflects("out-n=2,depth=0.125.s2p", 2, 0.125, 1e-2)
        self.assert_reflects("out-n=1.25,depth=0.2.s2p", 1.25, 0.2, 1e-2)

    def test_a_sweep_of_all_combinations_is_shown_whole(self):
        self.afdfd(STORED / "rows-1/finished.h5", *VIEWS, "--at", "source=s")
        self.assertEqual(self.names("*.s2p"), {f"out-depth=0.{n}.s2p" for n in (1, 2, 3)})
        self.assertEqual(self.names("vtk/*.pvd"), {f"fields-s-depth=0.{n}.pvd" for n in (1, 2, 3)})
        self.assertLessEqual({"device.png", "rt-R-T-A.png"}, self.names("png/*"))

    def test_touchstone_warns_if_the_stored_grid_is_not_todays(self):
        self.copy("results-1")
        with h5py.File(self.folder / "stored.h5", "r+") as file:
            file.attrs["scene"] = file.attrs["scene"].replace("step: 0.005", "step: 0.0125")
        self.assertIn("solve the scene again", self.afdfd("stored.h5", "--touchstone", "out.s2p").stderr)


class LaterFormats(FormatTest):
    def assert_refused(self, *arguments, named):
        before = {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
        self.assertRegex(self.afdfd(*arguments, status=2).stderr, rf"\A.*{named}.*format 7, and afdfd .* reads .*\n\Z")
        self.assertEqual({path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}, before)

    def test_a_scene(self):
        self.write("ports: {a: 1}\ndomain: [1, 2]\nformat: 7\n")
        self.assert_refused("scene.yaml", named="scene.yaml:3")

    def test_results(self):
        self.copy("rows-1")
        self.copy("results-1")
        with h5py.File(self.folder / "later.h5", "w") as file:
            file.attrs.update({"program": "afdfd", "format": 7})
        self.assert_refused("later.h5", *VIEWS, named="later.h5")
        for scene in ("scene.yaml", "stored.yaml", "timed.yaml"):
            self.assert_refused(scene, "--resume", "-o", "later.h5", named="later.h5")

    def test_a_checkpoint(self):
        self.copy("checkpoint-1")
        (self.folder / "scene.h5.checkpoint").write_bytes(b"afdfdchk" + struct.pack("<Q", 7) + b"another layout")
        self.assert_refused("scene.yaml", "--resume", named="scene.h5.checkpoint")

    def test_stored_rows(self):
        self.copy("rows-1")
        payload = struct.pack("<Q", 7) + b"another layout"
        head = struct.pack("<QQ", 1, len(payload))
        record = head + struct.pack("<Q", ~checksum(head + payload) % 2**64) + payload
        (self.folder / "scene.h5.parts/later.rows").write_bytes(record + b"its rows")
        self.assert_refused("scene.yaml", "--resume", named="later.rows")


class OtherFiles(FormatTest):
    def assert_unread(self, cause):
        self.assertRegex(self.afdfd("in/bad.h5", "--report", "page.html", status=2).stderr,
                         f"^in/bad.h5: error: cannot read these results: .*{cause}")

    def test_damaged_and_foreign_results(self):
        whole = (STORED / "results-1/stored.h5").read_bytes()
        path = self.folder / "in/bad.h5"
        path.parent.mkdir()
        heap = whole.index(b"GCOL") + 16  # zeros among the strings send HDF5 1.10 into an endless loop
        for data in (b"", b"PK\3\4\0", whole[:5], whole[:50], whole[:-100], bytes(512) + whole[512:],
                     whole.replace(b"SNOD", bytes(4)), whole[:heap] + bytes(64) + whole[heap + 64:]):
            path.write_bytes(data)
            self.assert_unread("damaged")
        for attributes in ({}, {"program": "other"}, {"program": 1}):
            with h5py.File(path, "w") as file:
                file.attrs.update(attributes)
            self.assert_unread("did not write")
        path.write_bytes(whole)
        with h5py.File(path, "r+") as file:
            del file["monitors"]
        self.assert_unread("/monitors is missing")
        self.assertEqual(self.files(), ["in"])

    def test_a_run_replaces_damaged_results_even_with_resume(self):
        self.copy("results-1")
        (self.folder / "stored.h5").write_bytes((self.folder / "stored.h5").read_bytes()[:5000])
        report = json.loads(self.afdfd("stored.yaml", "--resume", "--json").stdout)
        self.assertEqual((len(report["rows"]), report["stats"]["resumed_rows"]), (3, 0))


if __name__ == "__main__":
    unittest.main()
