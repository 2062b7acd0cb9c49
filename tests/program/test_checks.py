import json
import unittest
from xml.etree import ElementTree

import xarray

from harness import GRATING, ProgramTest

MET = "expect:\n  - {name: '<lossless> & \"true\"', value: rt.R + rt.T, equals: 1, within: 1e-4}\n"
MISSED = MET + "  - {value: 'rt.reflected.-1,0.efficiency', above: 0.9, source: p}\n"


class Checks(ProgramTest):
    def junit(self):
        return ElementTree.parse(self.folder / "report.xml").getroot().find("testsuite")

    def test_a_miss_exits_1_only_under_check(self):
        self.write(GRATING + MISSED)
        self.assertIn("not checked", self.afdfd("scene.yaml").stdout)
        table = self.afdfd("scene.yaml", "--check", status=1).stdout
        self.assertRegex(table, r"FAIL +rt.reflected.-1,0.efficiency +p at .* above 0.9 +-0.8")
        self.assertIn("1 of 2 expectations met", table)
        report = json.loads(self.afdfd("scene.yaml", "--check", "--json", status=1).stdout)
        self.assertEqual([entry["passed"] for entry in report["expectations"]], [True, False])
        self.assertEqual(self.files(), ["scene.h5", "scene.yaml"])

    def test_junit_has_a_case_for_each_expectation(self):
        self.write(GRATING + MISSED)
        self.afdfd("scene.yaml", "--check", "--junit", "report.xml", status=1)
        suite = self.junit()
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("2", "1"))
        self.assertIn('<lossless> & "true"', suite[0].get("name"))
        self.assertEqual([case.find("failure") is not None for case in suite], [False, True])

    def test_an_error_replaces_an_earlier_pass(self):
        self.write(GRATING + MET)
        self.afdfd("scene.yaml", "--junit", "report.xml")
        self.assertEqual((self.junit().get("failures"), self.junit().get("errors")), ("0", "0"))
        self.write(GRATING)
        self.afdfd("scene.yaml", "--junit", "report.xml", status=2)
        self.assertIn("nothing to check", self.junit().find("testcase/error").text)

    def test_converge_gives_results_shaped_like_the_monitors(self):
        def shape(value):
            if isinstance(value, dict):
                return {key: shape(item) for key, item in value.items()}
            return [shape(item) for item in value] if isinstance(value, list) else 0

        report = self.solve(GRATING, "--converge")
        self.assertEqual(report["stats"]["grids"][-1], report["stats"]["cells"])
        row = report["rows"][1]
        self.assertEqual(shape(row["extrapolated"]), shape(row["monitors"]))
        self.assertEqual(shape(row["error"]), shape(row["monitors"]))
        for tree in ("monitors", "extrapolated", "error", "order"):
            with xarray.open_dataset(self.folder / "scene.h5", group=f"{tree}/rt") as data:
                self.assertEqual(data.R.sel(source="p").item(), row[tree]["rt"]["R"])

    def test_a_resonance_is_stored_by_source(self):
        report = self.solve("""
            wavelength: {from: 0.8, to: 1.3, count: 41}
            domain: {z: {range: [-0.1, 0.2], boundary: pml}}
            materials: {m: {index: 10}}
            objects: [{type: box, z: [0, 0.05], material: m}]
            sources: {w: {type: plane_wave, direction: +z, polarization: s}}
            monitors: {rt: {type: diffraction}, peak: {type: resonance, of: rt.T}}""")
        (spectrum,) = report["spectra"]
        self.assertEqual(sorted(spectrum), ["monitors", "parameters", "source"])
        with xarray.open_dataset(self.folder / "scene.h5", group="monitors/peak") as peak:
            self.assertEqual(peak.Q.sel(source="w").item(), spectrum["monitors"]["peak"]["Q"])


if __name__ == "__main__":
    unittest.main()
