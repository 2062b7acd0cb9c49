import unittest

import h5py
import numpy as np
import xarray

from harness import GRATING, ProgramTest

EMPTY_SPACE = """\
length_unit: mm
convention: physics
wavelength: 10
domain:
  x: {range: [0, 2], boundary: periodic}
  z: {range: [-3, 3], boundary: pml}
grid: {step: 0.05}
sources: {w: {type: plane_wave, direction: +z, theta: 30, polarization: p}}
"""


def as_complex(array):
    """The netCDF library shows a complex number as its two members."""
    values = array.values
    return values["r"] + 1j * values["i"] if values.dtype.names else values


class Hdf5(ProgramTest):
    def groups(self):
        names = ["/"]
        with h5py.File(self.folder / "scene.h5") as file:
            file.visititems(lambda name, item: names.append(name) if isinstance(item, h5py.Group) else None)
        return names

    def test_h5py_reads_complex_fields_in_si(self):
        self.solve(EMPTY_SPACE)
        amplitudes = {"Ex": np.cos(np.pi / 6), "Ey": 0, "Ez": -0.5, "Hx": 0, "Hy": 1 / 376.7303, "Hz": 0}
        with h5py.File(self.folder / "scene.h5") as file:
            for name, amplitude in amplitudes.items():
                field = file["monitors/fields"][name]
                self.assertEqual(field.dtype, np.complex128)
                x, _, z = np.meshgrid(*(field.dims[axis][0][:] for axis in (2, 3, 4)), indexing="ij")
                exact = amplitude * np.exp(2j * np.pi / 10 * (x / 2 + z * np.cos(np.pi / 6)))
                np.testing.assert_allclose(field[0, 0], exact, rtol=3e-4, atol=1e-12, err_msg=name)

    def test_xarray_selects_by_coordinates(self):
        self.solve(EMPTY_SPACE)
        for engine in ("netcdf4", "h5netcdf"):
            with xarray.open_dataset(self.folder / "scene.h5", group="monitors/fields", engine=engine) as fields:
                self.assertEqual(fields.Ex.dims, ("frequency", "source", "x_mid", "y", "z"))
                self.assertEqual((fields.Ex.units, fields.z.units), ("V/m", "mm"))
                value = as_complex(fields.Ex.sel(source="w", x_mid=0.025, z=0)).item()
                self.assertAlmostEqual(value, np.cos(np.pi / 6) * np.exp(0.0025j * np.pi), places=3)

    def test_xarray_opens_every_group(self):
        self.solve(GRATING + "  at: {type: probe, at: [0, 0, 0]}\n  cut: {type: fields, z: [0, 0], tensors: true}\n")
        with h5py.File(self.folder / "scene.h5") as file:
            arrays = {group: {n for n, item in file[group].items() if isinstance(item, h5py.Dataset)}
                      for group in self.groups()}
        for engine in ("netcdf4", "h5netcdf"):
            for group, names in arrays.items():
                with xarray.open_dataset(self.folder / "scene.h5", group=group, engine=engine) as data:
                    self.assertEqual(set(data.load().variables), names, (engine, group))
                    self.assertTrue(all("units" in array.attrs for array in data.variables.values()))

    def test_the_file_holds_what_the_json_does(self):
        text = GRATING.replace("wavelength: 1", "wavelength: [2, 1]")
        rows = self.solve(text, "--set", "depth=0.3")["rows"]
        with h5py.File(self.folder / "scene.h5") as file:
            self.assertEqual([file.attrs[key] for key in ("format", "scene", "overrides", "convention")],
                             [1, text, "depth=0.3", "engineering"])
            self.assertEqual(list(file["monitors"]), ["rt"])
            self.assertLess(file["residual"][:].max(), 1e-10)
            rt = file["monitors/rt"]
            np.testing.assert_array_equal(rt["R"][:].ravel(), [row["monitors"]["rt"]["R"] for row in rows])
            np.testing.assert_array_equal(rt["reflected/1,0/efficiency"][0], [0, 0])
            np.testing.assert_array_equal(rt["reflected/1,0/E"][1, 1],
                                          [complex(*e) for e in rows[3]["monitors"]["rt"]["reflected"]["1,0"]["E"]])

    def test_sampled_tensors_are_laminates_in_cut_cells(self):
        self.solve(GRATING.replace("{z: 45}", "{z: 0}") + "  all: {type: fields, tensors: true}\n",
                   "--set", "depth=0.21")
        with xarray.open_dataset(self.folder / "scene.h5", group="monitors/all") as data:
            epsilon = as_complex(data.epsilon.sel(source="s", x_mid=0.225, z_mid=0.225)).squeeze()
        np.testing.assert_allclose(epsilon, np.diag([0.8 + 0.2 * 2, 0.8 + 0.2 * 3, 1 / (0.8 + 0.2 / 4)]), atol=1e-12)


if __name__ == "__main__":
    unittest.main()
