"""Files for ParaView, read by VTK and held against exact fields and h5py."""

import unittest
from xml.etree import ElementTree

import h5py
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader

from harness import GRATING, ProgramTest

LIGHT = 299792458e6  # um/s
IMPEDANCE = 376.730313668
SPACE = """\
length_unit: um
wavelength: 1
domain:
  x: {range: [0.1, 0.3], boundary: periodic}
  y: {range: [-0.2, 0.1], boundary: periodic}
  z: {range: [-0.2, 0.3], boundary: pml}
grid:
  step: 0.025
  pml_cells: 8
  refine: [{z: [0, 0.1], step: {z: 0.0125}}]
sources: {wave: {type: plane_wave, direction: [2, 3, 6], polarization: [3, -2, 0]}}
"""
PULSE = """\
length_unit: um
wavelength: [1, 1.2]
method: fdtd
domain: {z: {range: [0, 2], boundary: pml}}
grid: {step: 0.02}
time: {steps: 900, pulse: "exp(-((t - 12 fs)/(3 fs))^2) * sin(2*pi*270e12*(t - 12 fs))"}
sources: {wave: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}}
monitors: {movie: {type: fields, every: 60}}
"""


class Frame:
    def __init__(self, path):
        reader = vtkXMLRectilinearGridReader()
        reader.SetFileName(str(path))
        reader.Update()
        self.grid = reader.GetOutput()
        self.points = np.array([self.grid.GetPoint(n) for n in range(self.grid.GetNumberOfPoints())])

    def __getitem__(self, name):
        return vtk_to_numpy(self.grid.GetPointData().GetArray(name))

    def phasor(self, name):
        return self[name + "_real"] + 1j * self[name + "_imag"]

    def note(self, name):
        return self.grid.GetFieldData().GetAbstractArray(name).GetValue(0)


class VtkTest(ProgramTest):
    def export(self, scene, *arguments):
        self.write(scene)
        return self.afdfd("scene.yaml", "--quiet", "--vtk", "out", *arguments)

    def collections(self):
        return sorted(path.stem for path in (self.folder / "out").glob("*.pvd"))

    def series(self, name):
        """Each frame by its time, in the order of the file."""
        entries = ElementTree.parse(self.folder / "out" / f"{name}.pvd").iter("DataSet")
        return {float(entry.get("timestep")): Frame(self.folder / "out" / entry.get("file")) for entry in entries}

    def only_frame(self, name):
        (frame,) = self.series(name).values()
        return frame


class Phasors(VtkTest):
    def assert_plane_wave(self, frame, sign=-1):
        k, e = np.array([2, 3, 6]) / 7, np.array([3, -2, 0]) / np.sqrt(13)
        carrier = np.exp(sign * 2j * np.pi * frame.points @ k)[:, None]
        np.testing.assert_allclose(frame.phasor("E"), carrier * e, 0, 0.01)
        np.testing.assert_allclose(IMPEDANCE * frame.phasor("H"), carrier * np.cross(k, e), 0, 0.01)
        np.testing.assert_allclose(frame["E_abs"], 1, 0.01)
        np.testing.assert_allclose(frame["H_abs"], 1 / IMPEDANCE, 0.01)

    def test_a_plane_wave_has_its_phase_at_each_point_of_a_graded_grid(self):
        self.export(SPACE)
        frame = self.only_frame("fields-wave")
        self.assertEqual(frame.grid.GetDimensions()[:2], (8, 12))
        steps = np.diff(vtk_to_numpy(frame.grid.GetZCoordinates()))
        self.assertGreater(steps.max() / steps.min(), 1.5)
        self.assert_plane_wave(frame)
        self.assertEqual([frame.note(name) for name in ("length_unit", "E_unit", "H_unit", "time_dependence")],
                         ["um", "V/m", "A/m", "exp(+j omega t)"])
        self.assertAlmostEqual(frame.note("frequency") / LIGHT, 1)

        self.afdfd("scene.h5", "--vtk", "out", "--at", "y=-0.06", "--at", "z=300 nm")
        across_y, across_z = (self.only_frame(f"fields-wave-plane_{name}") for name in ("y-0.06", "z0.3"))
        np.testing.assert_allclose(across_y.points[:, 1], -0.0625)
        self.assertEqual(across_z.grid.GetDimensions(), (8, 12, 1))
        self.assert_plane_wave(across_y)
        self.assert_plane_wave(across_z)

    def test_regions_of_any_dimension_keep_their_place_and_convention(self):
        self.export(SPACE + """\
convention: physics
monitors:
  box: {type: fields, x: [0.135, 0.24], z: [-0.11, 0.07]}
  plane: {type: fields, y: [0.03, 0.03]}
  line: {type: fields, x: [0.2, 0.2], z: [0.21, 0.21]}
  point: {type: fields, x: [0.2, 0.2], y: [0, 0], z: [0.1, 0.1]}
""")
        for dimension, name in enumerate(["point", "line", "plane", "box"]):
            frame = self.only_frame(f"{name}-wave")
            self.assertEqual(frame.grid.GetDataDimension(), dimension)
            self.assertEqual(frame.note("time_dependence"), "exp(-i omega t)")
            self.assert_plane_wave(frame, +1)

    def test_tensors_go_row_by_row(self):
        epsilon = np.array([[3 - 1j, 0.1 + 0.2j, 0.3], [0.4, 4 - 1j, 0.5j], [0.6, 0.2, 5 - 1j]])
        mu = np.array([[2, 0.3j, 0], [-0.3j, 2, 0.1], [0, 0.1, 1]])
        material = f"{{epsilon: {epsilon.tolist()}, mu: {mu.tolist()}}}"
        self.export(GRATING.replace("{epsilon: [2, 3, 4], rotate: [{z: 45}]}", material)
                    + "  all: {type: fields, tensors: true}\n")
        frame = self.only_frame("all-p")
        x, _, z = frame.points.T
        for name, tensor, margin in (("epsilon", epsilon, 0), ("mu", mu, 0.05)):
            inside = (abs(x - 0.25) < 0.25 - margin) & (abs(z - 0.1) < 0.1 - margin)
            outside = (abs(x - 0.25) > 0.25 + margin) | (abs(z - 0.1) > 0.1 + margin)
            values = frame.phasor(name).reshape(-1, 3, 3)
            np.testing.assert_allclose(values[inside] - tensor, 0, 0, 1e-6)
            np.testing.assert_allclose(values[outside] - np.eye(3), 0, 0, 1e-6)
            self.assertGreaterEqual(inside.sum(), 16)
        self.assertEqual(frame.grid.GetPointData().GetArray("epsilon_real").GetComponentName(1), "XY")

    def test_a_sweep_plays_each_sources_frequencies_in_order(self):
        self.export(GRATING.replace("wavelength: 1", "wavelength: [1, 1.2, 0.9]")
                    + "  all: {type: fields}\nsweep: {depth: [0.1, 0.2]}\n")
        self.assertEqual(self.collections(), [f"all-{s}-depth={d}" for s in "ps" for d in (0.1, 0.2)])
        series = self.series("all-p-depth=0.2")
        np.testing.assert_allclose(list(series), LIGHT / np.array([1.2, 1, 0.9]))
        with h5py.File(self.folder / "scene.h5") as file:
            stored = file["monitors/all/Hy"][1, :, 1, :, 0, :]  # which lies at the cells' centres
        for frame, index in zip(series.values(), (1, 0, 2)):
            np.testing.assert_allclose(frame.phasor("H")[:, 1], stored[index].T.ravel(), 1e-6)
            self.assertEqual(frame.note("parameters"), "depth=0.2")

    def test_each_point_of_a_sweep_has_its_own_grid(self):
        self.export(GRATING.replace("step: 0.05", "step: depth/4") + "sweep: {depth: [0.2, 0.4]}\n", "--at", "source=s")
        self.assertEqual(self.collections(), ["fields-s-depth=0.2", "fields-s-depth=0.4"])
        for name, shape in zip(self.collections(), [(30, 1, 20), (15, 1, 10)]):
            self.assertEqual(self.only_frame(name).grid.GetDimensions(), shape)
            self.assertTrue(np.isfinite(self.only_frame(name)["E_abs"]).all())


class Snapshots(VtkTest):
    def test_a_pulse_moves_at_the_speed_of_light_with_h_half_a_step_behind(self):
        def pulse(seconds):
            return np.exp(-((seconds - 12e-15) / 3e-15) ** 2) * np.sin(2 * np.pi * 270e12 * (seconds - 12e-15))
        self.export(PULSE)
        self.assertEqual(self.collections(), ["movie-wave", "movie-wave-time"])
        series = self.series("movie-wave-time")
        with h5py.File(self.folder / "scene.h5") as file:
            self.assertEqual(list(series), list(file["monitors/movie/time"]))
            step = file.attrs["time_step"].item()
        self.assertGreater(max(frame["E_abs"].max() for frame in series.values()), 0.8)
        for time, frame in series.items():
            self.assertAlmostEqual((time - frame.note("time_of_H")) / step, 0.5)
            delay = frame.points[:, 2] / LIGHT
            np.testing.assert_allclose(frame["E"][:, 0], pulse(time - delay), 0, 0.01)
            np.testing.assert_allclose(IMPEDANCE * frame["H"][:, 1], pulse(frame.note("time_of_H") - delay), 0, 0.01)

    def test_each_run_ends_with_its_last_frame(self):
        oblique = PULSE.replace("[1, 1.2]", "[0.6, 2]").replace("polarization: [1, 0, 0]", "theta: 20, polarization: s")
        self.export("\n".join(line for line in oblique.splitlines() if not line.startswith("time"))
                    .replace("every: 60", "every: 200"))
        with h5py.File(self.folder / "scene.h5") as file:
            counts = np.isfinite(file["monitors/movie/Ey_t"][:, 0, :, 0, 0, 0]).sum(axis=1)
        self.assertNotEqual(counts[0], counts[1])
        for run, count in enumerate(counts):
            series = self.series(f"movie-wave-time_run{run}")
            self.assertEqual(len(series), count)
            self.assertTrue(all(np.isfinite(frame["H"]).all() for frame in series.values()))

    def test_a_second_run_leaves_no_stale_frames_and_spares_other_files(self):
        self.export(PULSE)
        frames = self.folder / "out" / "movie-wave-time"
        (frames / "frame_mine.vtr").write_text("")
        self.afdfd("scene.h5", "--vtk", "out", "--at", "time=16 fs", "--at", "wavelength=1.2")
        self.assertEqual(sorted(path.name for path in frames.iterdir()), ["frame_0000.vtr", "frame_mine.vtr"])
        self.assertAlmostEqual(self.only_frame("movie-wave-time").note("time") * 1e15, 16, delta=2)
        self.assertAlmostEqual(LIGHT / self.only_frame("movie-wave").note("frequency"), 1.2)


class Files(VtkTest):
    def test_any_names_give_safe_and_distinct_files(self):
        names = ["a b", "a_b", "A_B", "a_b_2", "..", "<é&'>", "x" * 300, "x" * 301]
        sources = "".join(f'  "{name}": {{type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}}\n' for name in names)
        self.export('title: "</Array> \\" ü"\nwavelength: 1\ndomain: {z: {range: [-1, 1], boundary: pml}}\n'
                    + 'monitors: {"..": {type: fields}}\nsources:\n' + sources)
        self.assertEqual(self.files(), ["out", "scene.h5", "scene.yaml"])
        self.assertEqual(len({name.lower() for name in self.collections()}), len(names))
        for name in self.collections():
            self.assertRegex(name, r"^\w+-\w+$")
        frames = [self.only_frame(name) for name in self.collections()]
        self.assertEqual({frame.note("source") for frame in frames}, set(names))
        self.assertEqual(frames[0].note("title"), '</Array> " ü')

    def test_a_scene_with_no_fields_is_refused_before_the_solve(self):
        self.write(GRATING + "  fields: none\n")
        self.assertIn("type: fields", self.afdfd("scene.yaml", "--vtk", "out", status=2).stderr)
        self.assertEqual(self.files(), ["scene.yaml"])
        self.afdfd("scene.yaml")
        self.assertIn("type: fields", self.afdfd("scene.h5", "--vtk", "out", status=2).stderr)

    def test_a_selection_of_nothing_and_a_blocked_name_are_errors(self):
        self.export(GRATING + "  fields: {type: fields, z: [0, 0.2]}\n")
        self.assertIn("misses the region", self.afdfd("scene.h5", "--vtk", "out", "--at", "z=0.4", status=2).stderr)
        self.afdfd("scene.h5", "--vtk", "out", "--at", "source=q", status=2)
        (self.folder / "other").mkdir()
        self.write("", "other/fields-s")
        self.assertIn("cannot write other/fields-s", self.afdfd("scene.h5", "--vtk", "other", status=3).stderr)


if __name__ == "__main__":
    unittest.main()
