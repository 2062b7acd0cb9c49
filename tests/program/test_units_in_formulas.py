"""A unit within a formula, a parameter or a sweep means what it says, or else there is a warning."""

import cmath
import math
import unittest

from harness import ProgramTest


def slab(material, parameters="{}", rest="", depth="10"):
    return f"""\
length_unit: mm
frequency: 10 GHz
parameters: {parameters}
domain: {{z: {{range: [-5, 15], boundary: pml}}}}
grid: {{step: 0.02}}
materials: {{m: {{{material}}}}}
objects: [{{type: box, z: [0, {depth}], material: m}}]
sources: {{w: {{type: plane_wave, direction: +z, polarization: s}}}}
monitors: {{rt: {{type: diffraction}}}}
{rest}"""


def airy(epsilon):
    index = cmath.sqrt(epsilon)
    face, round_trip = (1 - index) / (1 + index), cmath.exp(-4j * math.pi * index * 10 / 29.9792458)
    return abs(face * (1 - round_trip) / (1 - face**2 * round_trip))**2


def ferrite(bias):
    return f"mu_terms: [{{type: ferrite, saturation_magnetization: 1780 G, bias: '{bias}', direction: +z}}]"


class UnitsInFormulas(ProgramTest):
    def assert_reflects(self, scene, *epsilons):
        report = self.solve(scene, "--threads", "1")
        self.assertEqual(report["warnings"], [])
        for row, epsilon in zip(report["rows"], epsilons, strict=True):
            self.assertAlmostEqual(row["monitors"]["rt"]["R"], airy(epsilon), 3)

    def warnings(self, scene, *flags):
        return " ".join(self.solve(scene, "--threads", "1", *flags)["warnings"])

    def test_an_angle_keeps_its_unit(self):
        for formula in ("sin(if(1, 30 deg, 40 deg))", "sin(a + 0)", "sin((pi/12) rad + a/2)", "sin(b*pi/180)"):
            self.assert_reflects(slab(f"epsilon: '3 + {formula}'", "{a: c + d, b: 30, c: 10 deg, d: 20 deg}"), 3.5)
        self.assert_reflects(slab("epsilon: 3 + sin(a)", "{a: 0, k: 3}", "sweep: {a: [k*10 deg, 90 deg]}"), 3.5, 4)

    def test_degrees_and_radians_that_may_be_mixed_up(self):
        for formula, flags, words in [("cos(2*pi*z/5 + a)", [], "sum of an angle and a bare number"),
                                      ("sin(a*pi/180)", [], "leave out pi/180"),
                                      ("sin(pi/6 rad)", [], "divides by an angle"),
                                      ("sin(2*a)", ["--set", "a=40"], "seems to be in degrees")]:
            self.assertIn(words, self.warnings(slab(f"epsilon: 3 + {formula}", "{a: 30 deg}"), *flags))
        swept = slab("epsilon: 3 + sin(a)", "{a: 30 deg}", "sweep: {a: [30, 40]}")
        self.assertIn("seems to be in degrees", self.warnings(swept))
        self.assertEqual(self.warnings(swept.replace("sin(", "sind(")), "")

    def test_a_bare_number_in_place_of_a_value_with_a_unit(self):
        scene = slab("epsilon: 4, epsilon_terms: [{type: plasma, frequency: f}]", "{f: 5 GHz, d: 1 cm, t: 2*400 um}",
                     depth="d + t")
        for given in ("f=6", "t=700"):
            self.assertIn(f"give the new value of '{given[0]}' a unit",
                          self.warnings(scene, "--set", given, "--dry-run"))
        self.assertIn("does not keep its unit", self.warnings(scene + "sweep: {f: [4, 6]}"))
        for given in ("f=6e9", "f=6 Hz", "f=0", "f=1e7", "d=2", "t=0.01", "t=d/10"):
            self.assertEqual(self.warnings(scene, "--set", given), "", given)
        self.assertEqual(self.warnings(scene + "sweep: {f: {from: 1 Hz, to: 6 GHz, count: 3}}"), "")

    def test_a_result_in_degrees(self):
        scene = slab("epsilon: 4", rest="expect: [{value: 'tan(pol.reflected.0,0.psi)', below: 9}]").replace(
            "monitors: {", "monitors: {pol: {type: polarimetry}, ")
        self.assertIn("seems to be in degrees", self.warnings(scene))
        self.assertEqual(self.warnings(scene.replace("psi)", "psi*pi/180)")), "")

    def test_a_bare_number_beside_a_magnetic_field(self):
        scene = slab(ferrite("applied - 1780 G"), "{applied: 3000 Oe}")
        self.assertEqual(self.warnings(scene), "")
        self.assertIn("is taken as tesla", self.warnings(scene, "--set", "applied=3000"))
        self.assertEqual(self.warnings(slab(ferrite("if(z > 5, 0.1 T, 0.12 T)")), "--dry-run").count("unit"), 0)

    def test_a_length_that_is_divided_by_its_unit(self):
        self.assertIn("divides by one", self.warnings(slab("epsilon: 4", "{w: 2}", depth="w/2 cm")))

    def test_an_energy_is_no_collision_rate_under_another_name(self):
        for rate in ("g", "2*0.01 meV", "0.01 ev", "2*0.01 ev"):
            self.write(slab(f"epsilon_terms: [{{type: plasma, frequency: 5 GHz, collision_rate: {rate}}}]",
                            "{g: 0.01 meV}"))
            self.assertIn("give an energy as 'damping'", self.afdfd("scene.yaml", status=2).stderr)

    def test_a_swept_parameter_cannot_be_set_to_follow_another(self):
        self.write(slab("epsilon: a + b", "{a: 1, b: 2}", "sweep: {a: [1, 2], b: [2, 3]}"))
        self.assertIn("which is swept too", self.afdfd("scene.yaml", "--set", "a=2*b", status=2).stderr)

    def test_an_optic_axis_leaves_a_plasma_its_own_direction(self):
        # E lies along the bias, so the wave feels a plain plasma.
        plasma = "epsilon_terms: [{type: plasma, frequency: 15 GHz, bias: 0.1 T, direction: +y}]"
        for axis, epsilon in (("[0, 0, 1]", 4), ("[0, 1, 0]", 6)):
            crystal = f"epsilon: {{ordinary: 4, extraordinary: 6}}, optic_axis: {axis}"
            self.assert_reflects(slab(f"{crystal}, {plasma}"), epsilon - 1.5**2)


if __name__ == "__main__":
    unittest.main()
