"""Optic axes, and tensors and directors from HDF5 maps."""

import unittest

import h5py
import numpy as np
import xarray

from harness import ProgramTest

SLAB = """\
length_unit: um
convention: physics
wavelength: 2
domain:
  x: {range: [0, 0.4], boundary: periodic}
  z: {range: [-0.2, 0.8], boundary: pml}
grid: {step: 0.05}
materials: {m: {MATERIAL}}
objects: [{type: box, z: [0, 0.6], material: m}]
sources: {w: {type: plane_wave, direction: +z, polarization: p}}
monitors: {rt: {type: diffraction}, inside: {type: fields, x: [0.01, 0.39], z: [0.06, 0.54], tensors: true}}
"""

TWISTED_CELL = """\
length_unit: um
wavelength: 1
domain: {z: {range: [-0.2, 20.2], boundary: pml}}
grid: {step: 0.02}
materials:
  glass: {index: 1.51}
  cell: {index: {ordinary: 1.5, extraordinary: 1.52}, optic_axis: AXIS}
background: glass
objects: [{type: box, z: [0, 20], material: cell}]
sources: {w: {type: plane_wave, direction: +z, polarization: p}}
monitors: {rt: {type: diffraction}}
"""

X, Z = np.linspace(0, 0.4, 5), np.array([0, 0.1, 0.15, 0.3, 0.35, 0.5, 0.55, 0.6])
SYMMETRIC = np.array([[3, 0.1, 0.2], [0.1, 4, 0.3], [0.2, 0.3, 5]])
GYROTROPIC = SYMMETRIC + 1j * np.array([[0.5, 0.4, 0], [-0.4, 0.5, 0], [0, 0, 0.5]])


def profile(x, z):
    """Linear interpolation gives this exactly."""
    return np.multiply.outer(1 + x, 2 + 3 * z)


def spread(tensor, x=X, z=Z):
    return np.multiply.outer(profile(x, z), tensor)


class Maps(ProgramTest):
    def store(self, values, name="data", x=X, z=Z):
        with h5py.File(self.folder / "map.h5", "w") as file:
            file["x"], file["z"] = x, z
            file.update(values if isinstance(values, dict) else {name: values})

    def sampled(self, material, key="epsilon"):
        """The tensors over (x, z, row, column), and their coordinates."""
        self.solve(SLAB.replace("MATERIAL", material))
        with h5py.File(self.folder / "scene.h5") as file:
            tensors = file["monitors/inside"][key]
            return tensors[0, 0, :, :, :, 0].transpose(2, 3, 0, 1), tensors.dims[4][0][:], tensors.dims[6][0][:]

    def assert_spread(self, material, tensor, key="epsilon", tolerance=1e-12):
        found, x, z = self.sampled(material, key)
        inner = (x > 0.01) & (x < 0.39)
        np.testing.assert_allclose(found[inner], spread(tensor, x[inner], z), tolerance, 1e-12, err_msg=material)

    def refusal(self, material, *arguments):
        self.write(SLAB.replace("MATERIAL", material))
        return self.afdfd("scene.yaml", *arguments, status=2).stderr

    def test_each_layout_of_components(self):
        six = SYMMETRIC[[0, 1, 2, 1, 0, 0], [0, 1, 2, 2, 2, 1]]
        for values, keys, tensor in [
            (spread(2 + 1j), "", (2 + 1j) * np.eye(3)),
            (spread([2, 3, 4])[:, np.newaxis], "", np.diag([2, 3, 4])),
            (spread(GYROTROPIC), "", GYROTROPIC),
            (spread(GYROTROPIC.ravel()), "", GYROTROPIC),
            (spread(GYROTROPIC).transpose(2, 3, 0, 1), "", GYROTROPIC),
            (spread(GYROTROPIC).T, ", order: column_major", GYROTROPIC),
            (spread([2, 3, 4]).transpose(1, 2, 0), ", axes: [z, component, x]", np.diag([2, 3, 4])),
            (spread(six), ", components: [xx, yy, zz, yz, xz, xy]", SYMMETRIC),
            (dict(zip("abc", (spread(2), spread(3), spread(4)))), ", dataset: [c, a, b]", np.diag([4, 2, 3])),
        ]:
            self.store(values)
            self.assert_spread(f"epsilon: {{file: map.h5{keys}}}", tensor)

    def test_each_key_that_takes_a_map(self):
        self.store(spread(1), "group/data")
        self.assert_spread("mu: {file: map.h5, dataset: /group/data}", np.eye(3), "mu")
        self.assert_spread("define: {d: {file: map.h5}}, epsilon: [2*d, d, {file: map.h5}]", np.diag([2, 1, 1]))
        found, x, z = self.sampled("conductivity: {file: map.h5}")
        np.testing.assert_allclose(found[1:-1, :, 2, 2].imag, profile(x[1:-1], z) * 376.7303 * 1e-6 / np.pi, 1e-6)

    def test_files_of_xarray_and_matlab(self):
        z = xarray.DataArray(1000 * Z[::-1], dims="z", attrs={"units": "nm"})
        array = xarray.DataArray(spread(1)[:, ::-1].T, {"z": z, "x": X}, ("z", "x"), "eps")
        for engine in ("netcdf4", "h5netcdf"):
            array.to_netcdf(self.folder / "map.nc", engine=engine)
            self.assert_spread("epsilon: {file: map.nc}", np.eye(3))

        values = spread(GYROTROPIC, z=np.linspace(0, 0.6, 7)).T
        with h5py.File(self.folder / "map.mat", "w", userblock_size=512) as file:
            file["eps"] = np.rec.fromarrays([values.real, values.imag], [("real", "f4"), ("imag", "f4")])
            file["eps"].attrs["MATLAB_class"] = np.bytes_("single")
        self.assert_spread("epsilon: {file: map.mat, x: [0, 400 nm], z: [0, 0.6]}", GYROTROPIC, tolerance=1e-6)

    def test_pixels_fill_their_extent(self):
        self.store(np.array([[1, 4, 4], [1, 1, 4]], np.uint8))
        pixels = "epsilon: {file: map.h5, x: [0, 0.4], z: [0, 0.6], samples: cells, interpolation: nearest}"
        found, x, z = self.sampled(pixels)
        np.testing.assert_array_equal(found[:, :, 1, 1], np.where(np.less.outer(np.where(x < 0.2, 0.2, 0.4), z), 4, 1))

    def test_samples_that_fill_a_period_are_joined_at_its_ends(self):
        values = np.array([2, 3, 5, 4])
        self.store(values, x=X[:-1])
        found, x, _ = self.sampled("epsilon: {file: map.h5, x: x}")
        np.testing.assert_allclose(found[:, 0, 1, 1], np.interp(x, X[:-1], values, period=0.4), 1e-12)

    def test_a_director_has_no_sign(self):
        random = np.random.default_rng(3)
        z = np.linspace(0, 20, 41)
        director = np.c_[np.cos(np.pi * z / 40), np.sin(np.pi * z / 40), 0 * z]
        with h5py.File(self.folder / "map.h5", "w") as file:
            file["z"] = z
            file["n"] = director * random.choice([-2, -1, 1], (41, 1))
            file["q"] = 0.6 * (np.einsum("ki,kj->kij", director, director) - np.eye(3) / 3)
        u = 2 * 20 * 0.02
        gooch_tarry = np.sin(np.pi / 2 * np.sqrt(1 + u * u))**2 / (1 + u * u)
        for axis, flags in [('[cosd(4.5*z), sind(4.5*z), 0]', []), ("{file: map.h5, dataset: q}", []),
                            ("{file: map.h5, dataset: n}", []), ("{file: map.h5, dataset: n}", ["--method", "fdtd"])]:
            order = self.solve(TWISTED_CELL.replace("AXIS", axis), *flags)["rows"][0]["monitors"]["rt"]["transmitted"]
            self.assertAlmostEqual(order["0,0"]["p"], gooch_tarry, delta=5e-3, msg=axis)

    def test_an_optic_axis_turns_all_the_tensors(self):
        u = np.array([2, -1, 2]) / 3
        material = ("epsilon: {ordinary: 2, extraordinary: 3}, loss_tangent: {ordinary: 0, extraordinary: 0.1}, "
                    "mu: {ordinary: 4, extraordinary: 1}, optic_axis: [-1, -2, 2], rotate: {z: 90}")
        for key, ordinary, extraordinary in [("epsilon", 2, 3 + 0.3j), ("mu", 4, 1)]:
            np.testing.assert_allclose(self.sampled(material, key)[0][2, 2],
                                       ordinary * np.eye(3) + (extraordinary - ordinary) * np.outer(u, u), 1e-12)

    def test_what_would_need_a_guess_is_refused(self):
        pair = "index: {ordinary: 1.5, extraordinary: 1.6}"
        self.store({"one": spread(1), "six": spread(np.ones(6)), "cube": np.ones((3, 4, 3)), "gain": spread(2 - 1j),
                    "hole": spread(np.nan), "zero": spread(np.zeros(3))})
        for material, cause in [
            (pair, "optic_axis"),
            ("index: 2, optic_axis: [0, 0, 1]", "ordinary"),
            ("index: [1, 2, 3], optic_axis: [0, 0, 1]", "'rotate' or 'axes'"),
            (pair + ", optic_axis: [0, 0, 0]", "zero length"),
            (pair + ", optic_axis: {file: map.h5, dataset: one}", "needs three"),
            (pair + ", optic_axis: {file: map.h5, dataset: zero}", "no direction"),
            ("epsilon: {file: map.h5}", "key 'dataset'"),
            ("epsilon: {file: map.h5, dataset: ine}", "did you mean 'one'"),
            ("epsilon: {file: map.h5, dataset: six}", "components"),
            ("epsilon: {file: map.h5, dataset: cube}", "in two ways"),
            ("epsilon: {file: map.h5, dataset: gain}", "convention"),
            ("epsilon: {file: map.h5, dataset: hole}", "no finite value"),
            ("epsilon: {file: map.h5, dataset: one, axes: [z, x]}", "8 samples along x, and 5 coordinates"),
            ("epsilon: {file: map.h5, dataset: one, axes: [x, y]}", "no y axis"),
            ("epsilon: {file: map.h5, dataset: one, x: x, z: [0, 0.5]}", "covers z from 0 um to 0.5 um"),
            ("epsilon: {file: scene.yaml, dataset: one}", "not an HDF5 file"),
        ]:
            self.assertIn(cause, self.refusal(material))


if __name__ == "__main__":
    unittest.main()
