"""Tables, meshes and maps as people save them, those that are ambiguous, and those past a limit."""

import os
import resource
import struct
import unittest

import h5py
import numpy as np

from harness import ProgramTest, limits_memory

FILM = """\
length_unit: um
convention: physics
wavelength: 0.6
domain: {z: {range: [-0.1, 0.2], boundary: pml}}
grid: {step: 0.01}
materials: {m: {MATERIAL}}
objects: [{type: box, z: [0, 0.1], material: m}]
sources: {w: {type: plane_wave, direction: +z, polarization: s}}
monitors: {inside: {type: fields, z: [0.049, 0.051], tensors: true}}
"""

SOLID = """\
frequency: 30 MHz
domain: {x: &wall {range: [0, 1], boundary: pec}, y: *wall, z: *wall}
grid: {step: 0.25}
materials: {m: {epsilon: 2}}
objects: [{SHAPE, material: m}]
sources: {d: {type: dipole, at: [0.5, 0.5, 0.5], moment: [1, 0, 0]}}
monitors: {spot: {type: probe, at: [0.25, 0.25, 0.25]}}
"""

CORNERS = np.array([[0, 0, 0], [0.75, 0, 0], [0, 0.75, 0], [0, 0, 0.75]]) + 0.125
TRIANGLES = CORNERS[[[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]]
TEXT_STL = "solid corner\n" + "".join(
    "facet normal 0 0 0\nouter loop\n" + "".join(f"vertex {x} {y} {z}\n" for x, y, z in triangle)
    + "endloop\nendfacet\n" for triangle in TRIANGLES) + "endsolid corner\n"


def binary_stl(title=b"", count=len(TRIANGLES)):
    return struct.pack("<80sI", title, count) + b"".join(struct.pack("<12x9f2x", *t.flat) for t in TRIANGLES)


def film(material):
    return FILM.replace("MATERIAL", material)


def mesh(keys=""):
    return SOLID.replace("SHAPE", "type: mesh, file: data" + keys)


TABLE, MAP = film("index: {file: data}"), film("epsilon: {file: data, dataset: eps, z: [0, 0.1]}")


class DataTest(ProgramTest):
    def save(self, content, name="data"):
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())

    def epsilon(self, scene):
        self.warnings = self.solve(scene)["warnings"]
        with h5py.File(self.folder / "scene.h5") as file:
            return file["monitors/inside/epsilon"][0, 0, 0, 0].mean()

    def refusal(self, scene, **options):
        self.write(scene)
        return self.afdfd("scene.yaml", status=2, timeout=60, **options).stderr


class Tables(DataTest):
    def test_as_people_save_them(self):
        rows = "500,1,0.5\n750,2,1\n"
        record = "DATA:\n  - type: tabulated nk\n    data: |\n      0.5 1 5e-1\n      0.75 2 1\n"
        for text, encoding in [
            ("sep=;\r\n;;\r\nGold 12.03;;\r\nWAVELENGTH [µM];N;K \r\n0,75;2;1 \r\n;;\r\n0,5;1;0,5\r\n", "cp1252"),
            ("λ (μm)\tn\t−k\r0.5\t1\t−5e−1\r0.75\t2\t–1\r", "utf-16-be"),
            ("Wavelength（nm）,n,k\n500,1,5d-1\n750,2,1\n", "utf-8"),
            ("1.5;2\nnm;n;k\n500;1;0,5\n750;2;1\n", "utf-8"),
            ("nm, n, k\n500, 1, 0.5\n600, #N/A, 0.7 # lost\n#N/A,#N/A,#N/A\n750, 2, 1\n", "utf-8"),
            ("nm n k\n500 1 0.5\n# a short pause\n750 2 1\n# nm psi delta\n600 30 170\n", "utf-8"),
            ("nm,n,k\n" + rows + "1.000,9,9\n", "utf-8"),  # 0.5 shows that the point marks decimals
            (record.replace("\n", "\r"), "utf-8"),
            (record.replace("e-", "e−").replace(" ", "\u00a0"), "utf-16"),
        ]:
            self.save(text.encode(encoding) if encoding != "utf-16-be" else ("\ufeff" + text).encode(encoding))
            self.assertAlmostEqual(self.epsilon(TABLE), (1.4 + 0.7j)**2, 12, text)

    def test_a_cell_without_a_value_hides_no_other(self):
        self.save("nm, n, k\n500, 1, 0\n600, #N/A, 1\n700, 1, 0\n")
        self.assertAlmostEqual(self.epsilon(TABLE), 2j, 12)

    def test_paths_with_spaces_accents_and_backslashes(self):
        (self.folder / "Données été").mkdir()
        self.save("wl,n\n0.5,2\n0.7,2\n", "Données été/or pur.csv")
        for separator in "/\\":
            self.assertAlmostEqual(self.epsilon(film(f"index: {{file: Données été{separator}or pur.csv}}")), 4, 12)

    def test_what_is_ambiguous_is_refused_with_its_line(self):
        for text, cause in [
            ("Sample\nwavelength,n\n500,1\n800,2\n", "'wavelength' in line 2; add the key 'unit'"),
            ("f (mHz),n\n4e8,1\n6e8,2\n", "in line 1, and 'mHz' means millihertz"),
            ("energy,n\nMeV,\n1000,1\n3000,2\n", "in line 1, and 'MeV' means"),
            ("nm\tn\n500\t2\n1,000\t3\n", "data:3:1: error: the mark in '1,000' may part the thousands"),
            ("nm;n\n500;1.456\n1.550;1.444\n", "data:3:1: error: the mark in '1.550'"),
            ("nm;n\n500;1,5\n# more\n1.000;1\n", "data:4:1: error: '1,5' and '1.000' have different"),
            ("nm,n,k\n500,1,0\n#VALUE!,3,0\n700,1,0\n", "data:3:1: error: '#VALUE!' in column 1"),
            ("nm n k\n500 1 0\n600 3 #DIV/0!\n700 1 0\n", "data:3:1: error: '#DIV/0!' in column 3"),
            ("nm,n,k\n500,1,0\n700,1,+-1\n", "data:3:1: error: '+-1'"),
            ("Wavelength (nm),n,k\n500,1,\n700,1,\n", "data:1:1: error: this header has 3 columns"),
            ("\nnm,n,n\n500,1,2\n700,1,2\n", "'n' twice, the second time in line 2"),
        ]:
            self.save(text)
            self.assertIn(cause, self.refusal(TABLE), text)

    def test_the_scene_settles_what_is_ambiguous(self):
        self.save("f (mHz),n\n4e8,2\n6e8,2\n")
        self.assertIn("'mHz' means millihertz", self.refusal(film("index: {file: data, unit: mHz}")))
        self.assertAlmostEqual(self.epsilon(film("index: {file: data, unit: MHz}")), 4, 12)
        self.save("Wavelength (nm),n,k\n500,2,\n700,2,\n")
        self.assertAlmostEqual(self.epsilon(film("index: {file: data, unit: nm, columns: [wl, n]}")), 4, 12)


class Meshes(DataTest):
    def test_as_programs_save_them(self):
        def field(content):
            self.save(content)
            return self.solve(mesh())["rows"][0]["monitors"]["spot"]["E"]

        plain = field(binary_stl())
        for content in [TEXT_STL.replace("\n", "\r\n").encode("utf-16"), TEXT_STL.replace(".", ",").replace("\n", "\r"),
                        TEXT_STL.replace("normal 0 0 0", "normal -1.#IND -nan(ind) 0"),
                        TEXT_STL.replace("\nvertex", " vertex").replace("corner", "Träger facet").encode("cp1252"),
                        binary_stl(b"\xef\xbb\xbfsolid"), binary_stl("solid".encode("utf-16"))]:
            np.testing.assert_allclose(field(content), plain, 1e-9, 1e-9, err_msg=repr(content[:60]))

    def test_a_bad_line_is_named(self):
        for old, new, cause in [("0.125\n", "1.25d-1\n", "data:4:1: error: '1.25d-1'"),
                                ("0.125\n", "125000000000000000000000e-24\n", "data:4:1: error: '125000"),
                                (" 0.125\n", "\n", "data:4:1: error: this vertex is cut short"),
                                ("vertex", "vortex", "data:2:1: error: this facet is cut short"),
                                ("endfacet\n", "endfacet\nendsolid\n", "data:10:1: error: this facet is in no solid")]:
            self.save(TEXT_STL.replace(old, new, 1))
            self.assertIn(cause, self.refusal(mesh()))

    def test_corners_that_would_overflow_are_refused(self):
        self.save(TEXT_STL)
        prism = SOLID.replace("SHAPE", "type: prism, vertices: [[0, 0, 0], [1, 0, 0], [0, 1, 0]], height: 0.5")
        for scene in [mesh(", scale: 1e200"), prism.replace("[0, 1, 0]", "[0, 1e200, 0]"),
                      prism.replace("height: 0.5", "height: 1e308"),
                      prism.replace("height: 0.5", "translate: [1e308, 1e308, 0]")]:
            self.assertIn("from the origin", self.refusal(scene))


class Formulas(DataTest):
    def field(self, shape):
        return self.solve(SOLID.replace("SHAPE", shape))["rows"][0]["monitors"]["spot"]["E"]

    def test_limits_of_any_size(self):
        half = self.field("type: box, x: [-1, 0.6]")
        for limit in ("1e9", "1e20", "1e308"):
            np.testing.assert_allclose(self.field(f"type: formula, inside: x < 0.6, x: [-{limit}, {limit}]"), half,
                                       1e-8, 1e-8, err_msg=limit)
        np.testing.assert_allclose(self.field("type: formula, inside: x*y > 0, x: [0, 1e-320]"),
                                   self.field("type: box, x: [2, 3]"), 1e-8, 1e-8)


class Maps(DataTest):
    def open(self, name="data"):
        return h5py.File(self.folder / name, "w")

    def test_packed_and_missing_values_of_netcdf(self):
        with self.open() as file:
            file["eps"] = np.int16([150, 150])
            file["eps"].attrs.update(scale_factor=0.01, add_offset=2, _FillValue=np.int16(999))
        self.assertAlmostEqual(self.epsilon(MAP), 3.5, 12)
        with h5py.File(self.folder / "data", "a") as file:
            file["eps"][1] = 999
        self.assertIn("has no finite value", self.refusal(MAP))

    def test_coordinates_are_finite(self):
        with self.open() as file:
            file["eps"], file["z"] = [2.0, 3.0], [0, np.inf]
        self.assertIn("must be finite", self.refusal(film("epsilon: {file: data}")))

    def test_damage_that_would_hang_the_library(self):
        with self.open() as file:
            file["eps"] = [2.0, 3.0]
            file["eps"].attrs["units"] = "1"
        content = (self.folder / "data").read_bytes()
        heap = content.index(b"GCOL") + 16
        self.save(content[:heap] + bytes(64) + content[heap + 64:])
        self.assertIn("it is damaged", self.refusal(MAP))

    def test_values_in_other_files(self):
        other = self.folder / "other"
        layout = h5py.VirtualLayout((2,), float)
        layout[:] = h5py.VirtualSource("other", "eps", (2,))
        for refer, cause in [(lambda file: file.update(eps=h5py.ExternalLink("other", "eps")), "no dataset 'eps'"),
                             (lambda file: file.create_virtual_dataset("eps", layout, 1), "'other', which is missing")]:
            with self.open() as file, self.open("other") as source:
                source["eps"] = [3.0, 3.0]
                refer(file)
            self.assertAlmostEqual(self.epsilon(MAP), 3, 12)
            self.assertRegex(self.warnings[0], "takes its values from '.*other'")
            other.unlink()
            self.assertIn(cause, self.refusal(MAP))
            os.mkfifo(other)
            self.assertIn(cause, self.refusal(MAP))
            other.unlink()
        with self.open() as file:
            file.create_dataset("eps", (2,), float, external=[("other", 0, 16)])
        os.mkfifo(other)
        self.assertIn("not an ordinary file", self.refusal(MAP))


@limits_memory
class Limits(DataTest):
    def assert_refused(self, scene, cause):
        """Within 200 MB of heap."""
        def cap():
            resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))

        self.assertIn(cause, self.refusal(scene, preexec_fn=cap, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"}))

    def test_files_that_are_huge_or_have_no_end(self):
        for scene, start, size, cause in [(TABLE, b"wl,n\n", 1 << 37, "larger than 32 MB"),
                                          (mesh(), b"solid", 1 << 37, "larger than 2 GB"),
                                          (MAP, b"", 1 << 37, "larger than 64 GB"),
                                          (mesh(), binary_stl(count=2**32 - 1), 284, "promises 4294967295 triangles"),
                                          (mesh(), binary_stl(count=20_000_001), 1_000_000_134, "most is 20000000")]:
            self.save(start)
            os.truncate(self.folder / "data", size)
            self.assert_refused(scene, cause)
        (self.folder / "data").unlink()
        os.mkfifo(self.folder / "data")
        for scene in (TABLE, mesh(), MAP):
            self.assert_refused(scene, "not an ordinary file")

    def test_tables(self):
        self.save("1 1\r\n" * 1_000_001)
        self.assert_refused(TABLE, "over 1000000 lines")
        self.save("wl,n\n" + "1," * 10_000_000)
        self.assert_refused(TABLE, "data:2:1: error: this line has over 100000 characters")

    def test_small_files_that_stand_for_huge_maps(self):
        for shape, keys, cause in [((2**31, 2**31), {"chunks": (8, 8)}, "over 2000000000 values"),
                                   ((10**8,), {"chunks": (1,)}, "over 1000000 chunks"),
                                   ((2,), {"chunks": (2**28,), "maxshape": (None,)}, "chunks are far larger")]:
            with h5py.File(self.folder / "data", "w") as file:
                file.create_dataset("eps", shape, float, compression="gzip", **keys)
            self.assert_refused(MAP, cause)


if __name__ == "__main__":
    unittest.main()
