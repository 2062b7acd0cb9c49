"""The names of the monitors' results, and faults in their values that random scenes have shown."""

import json
import unittest

import h5py

from harness import GRATING, ProgramTest, numbers

QUICKLY = ("-o", "/dev/null", "--threads", "1")

ROD = """\
wavelength: 1
domain: {x: {range: [-0.4, 0.4], boundary: pml}, y: {range: [-0.4, 0.4], boundary: pml}}
grid: {step: 0.05, pml_cells: 8}
materials: {murky: {epsilon: 2-0.5j}}
objects: [{type: cylinder, axis: z, center: [0, 0, 0], radius: 0.15, material: murky, name: rod}]
sources:
  wave: {type: plane_wave, direction: +x, polarization: [0, 0, 1]}
  line: {type: dipole, at: [0.25, 0, 0], moment: [0, 0, 1]}
monitors:
  cs: {type: scattering}
  far: {type: far_field, phi: [0, 90]}
  loss: {type: absorption}
  emitted: {type: emission}
  point: {type: probe, at: [0, 0.3, 0]}
  out: {type: flux}
"""

BALL = """\
wavelength: 1
domain:
  x: {range: [-0.2, 0.2], boundary: pml}
  y: {range: [-0.2, 0.2], boundary: pml}
  z: {range: [-0.2, 0.2], boundary: pml}
grid: {step: 0.1, pml_cells: 3}
sources: {d: {type: dipole, at: [0, 0, 0], moment: [0, 0, 1]}}
monitors: {far: {type: far_field, theta: [30, 90], phi: [0, 90]}}
"""

SLAB = """\
wavelength: {from: 0.7, to: 1.6, count: 41}
domain: {z: {range: [-0.2, 0.7], boundary: pml}}
grid: {step: 0.01}
materials: {dense: {index: 4}, crystal: {epsilon: [2, 3, 4]}}
objects: [{type: box, z: [0, 0.125], material: dense}]
sources: {wave: {type: plane_wave, direction: +z, polarization: s}}
monitors:
  rt: {type: diffraction}
  point: {type: probe, at: [0, 0, 0.5], field: scattered}
"""

THREE_LOSSES = """\
length_unit: um
parameters: {step: 0.05}
wavelength: 1.022
domain: {y: {range: [0, 0.85], boundary: pml}, z: {range: [-0.4, 0.35], boundary: pml}}
grid: {step: step, pml_cells: 12}
materials:
  conductor: {epsilon: [1.5, 2.8, 3], conductivity: [76600, 169700, 475700], rotate: {x: 64}}
  murky: {epsilon: 2-0.4j}
  faint: {epsilon: 1.3-0.15j}
objects:
  - {type: box, y: [0.286, 0.466], z: [-0.102, 0.12], rotate: {x: 74.777}, material: conductor}
  - {type: box, y: [0.183, 0.622], z: [-0.025, 0.15], material: murky}
  - {type: formula, inside: (z/0.125)^4 + (y/0.087)^4 < 1, translate: [0, 0.474, -0.081], material: faint}
sources: {wave: {type: plane_wave, direction: +z, theta: 48, phi: 90, polarization: rcp}}
monitors: {loss: {type: absorption}, cs: {type: scattering}}
"""

JUNCTION = """\
parameters: {side: 1}
wavelength: 1
domain: {x: {range: [-0.4, 0.4], boundary: pml}, y: {range: [-0.4, 0.4], boundary: pml}}
grid: {step: 0.05, pml_cells: 8}
materials: {glass: {epsilon: 2}, dense: {epsilon: 6}}
objects:
  - {type: cylinder, axis: z, center: [0.07*side, 0, 0], radius: 0.17, material: glass}
  - {type: cylinder, axis: z, center: [-0.11*side, 0.06, 0], radius: 0.13, material: dense}
sources: {wave: {type: plane_wave, direction: +y, polarization: [1, 0, 0]}}
monitors: {cs: {type: scattering}}
"""


def with_peak(of, scene=SLAB):
    return scene + f"  peak: {{type: resonance, of: '{of}'}}\n"


def paths_of(monitors):
    """As `expect` writes them, so with a complex number as one value."""
    paths = set()
    for path, value in numbers(monitors).items():
        words = path.split("/")[1:]
        if {"E", "H", "E_theta", "E_phi", "jones", "amplitude"} & set(words):
            words.pop()
        if value != {} and words[1] not in ("theta", "phi"):
            paths.add(".".join(words))
    return paths


class MonitorResults(ProgramTest):
    def test_an_expectation_can_name_every_result(self):
        on_crystal = SLAB.replace("0.125], material: dense", ".inf], material: crystal")
        scenes = [ROD, BALL, GRATING + "  pol: {type: polarimetry}\n  loss: {type: absorption}\n", on_crystal,
                  with_peak("rt.T"), SLAB + "  stored: {type: energy}\nmethod: fdtd\n"]
        for scene in scenes:
            report = self.solve(scene, *QUICKLY)
            named = {(row["source"], path) for row in report["rows"] + report.get("spectra", [])
                     for path in paths_of(row["monitors"])}
            expect = [{"value": f"abs({path})", "source": source, "above": -1} for source, path in sorted(named)]
            checked = self.solve(f"{scene}expect: {json.dumps(expect)}\n", "--check", *QUICKLY)
            self.assertEqual([entry["passed"] for entry in checked["expectations"]], [True] * len(named))

    def test_a_peak_in_noise_is_not_passed_off_as_a_resonance(self):
        # Nothing here turns s into p, or absorbs. The window keeps the highest value from the ends of the band.
        turned = SLAB.replace("polarization: s", "polarization: s, phi: 30")
        for of in ("rt.reflected.0,0.p", "abs(point.E.0*cosd(30) + point.E.1*sind(30))^2", "abs(rt.A)",
                   "abs(1 - rt.R - rt.T)"):
            with self.subTest(of):
                report = self.solve(with_peak(f"(rt.T > 0.6)*{of}", turned), *QUICKLY)
                self.assertRegex(str(report["warnings"]), "round-off or the PML's echo could give")

    def test_a_faint_peak_is_still_a_resonance(self):
        report = self.solve(with_peak("1e-20*rt.T"), *QUICKLY)
        self.assertEqual(report["warnings"], [])
        self.assertAlmostEqual(report["spectra"][0]["monitors"]["peak"]["wavelength"], 2 * 4 * 0.125, delta=0.02)

    def test_a_peak_has_the_unit_of_its_result(self):
        self.solve(with_peak("through.power", SLAB + "  through: {type: flux, z: [0.5, 0.5]}\n"), "--threads", "1")
        with h5py.File(self.folder / "scene.h5") as file:
            self.assertEqual(file["monitors/peak/height"].attrs["units"], "W/m^2")

    def test_results_that_are_in_doubt_get_a_warning(self):
        uneven = "[0.72, 0.73, 0.99, 0.995, 0.996, 1.001, 1.002, 1.5, 1.55]"
        fine_glass = ROD.replace("0.4", "0.002").replace("0.05", "0.0001").split("materials")[0] + (
            "materials: {m: {index: 1.5, extinction: 1e-7}}\nbackground: m\n"
            "sources: {d: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}}\nmonitors: {e: {type: emission}}\n")
        two_waves = GRATING.replace("wavelength: 1", "wavelength: 1.5").replace(
            "sources:",
            "sources:\n  both: [&w {type: plane_wave, direction: +z, polarization: s}, {<<: *w, direction: -z}]")
        along_line = SLAB.split("sources")[0] + (
            "sources: {d: {type: dipole, at: [0, 0, 0.5], moment: [0, 0, 1]}}\nmonitors: {e: {type: emission}}\n")
        for scene, words in [
                (with_peak("rt.T").replace("{from: 0.7, to: 1.6, count: 41}", uneven), "wide gap between frequencies"),
                (fine_glass, "in or on a medium with loss"),
                (ROD.replace("2-0.5j", "1-1e-10j"), "round-off may spoil its absorption"),
                (GRATING + "  part: {type: flux, x: [1.4, 1.6], z: [0.4, 0.4]}\n", "does not wrap"),
                (two_waves, "its cut-off"),
                (along_line, "radiates nothing in a uniform medium")]:
            with self.subTest(words):
                self.assertIn(words, " ".join(self.solve(scene, *QUICKLY)["warnings"]))

    def test_a_slanted_conductor_does_not_spoil_the_absorption_of_its_neighbours(self):
        coarse, fine = (self.solve(THREE_LOSSES, "--set", f"step={step}", *QUICKLY)["rows"][0]["monitors"]
                        for step in (0.05, 0.0125))
        total = coarse["loss"]["cross_section"]
        self.assertAlmostEqual(total, coarse["cs"]["absorption"], delta=1e-8)
        for name, part in coarse["loss"]["objects"].items():
            self.assertAlmostEqual(part["cross_section"], fine["loss"]["objects"][name]["cross_section"],
                                   delta=0.1 * total)

    def test_where_three_media_meet_the_mirror_image_scatters_the_same(self):
        left, right = (self.solve(JUNCTION, "--set", f"side={side}", *QUICKLY)["rows"][0]["monitors"]["cs"]
                       for side in (1, -1))
        self.assertAlmostEqual(left["scattering"], right["scattering"], delta=1e-8)


if __name__ == "__main__":
    unittest.main()
