"""Follows docs/sweeps.md, and compares what its examples leave behind."""

import json
import unittest

import xarray

from manual_reader import ReaderTest


def printed_by(words, printed):
    return next(text for block, text in printed.items() if words in block.text)


class Sweeps(ReaderTest):
    def reflectance(self, name):
        return xarray.load_dataset(self.folder / name, group="monitors/rt", engine="h5netcdf").R

    def test_all_ways_to_sweep_agree_and_the_optimiser_tunes_the_filter(self):
        printed = self.follow("sweeps.md")

        swept = self.reflectance("grating.h5")
        for depth in (0.2, 0.3, 0.4):
            self.assertLess(abs(swept.sel(depth=depth, angle=0) - self.reflectance(f"depth-{depth}.h5")).max(), 1e-7)
        self.assertEqual(float(printed_by("import xarray", printed)), swept[1, 1].max())

        for example, output in (("sbatch --parsable", "array.h5"), ("parallel afdfd", "parallel.h5")):
            self.assertIn("246 of 246 rows were stored by earlier runs", printed_by(example, printed))
            self.assert_same_results(output, "grating.h5", 1e-7)

        period = float(printed_by("minimize_scalar", printed))
        report = json.loads(self.afdfd("gmr.yaml", "--set", f"period={period}", "--json").stdout)
        for row in report["spectra"]:
            self.assertAlmostEqual(row["monitors"]["peak"]["center"], 24.92e9, delta=4e6)


if __name__ == "__main__":
    unittest.main()
