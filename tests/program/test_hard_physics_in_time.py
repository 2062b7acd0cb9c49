"""Scenes that are hard to step give the exact answer, a warning or a refusal, and no run goes on without end."""

import resource
import shutil
import unittest

import numpy as np

from harness import ProgramTest

C0 = 299792458
ETA0 = 376.730313668
HALF_SPACE = "[0, .inf]"


def stack(material, theta=0, polarization="p", z="[0, 0.3]", step=0.02, **changes):
    """A wave of 1 m on a layer. `changes` are keys of the scene."""
    keys = {
        "method": "fdtd",
        "wavelength": 1,
        "domain": "{z: {range: [-0.2, 0.5], boundary: pml}}",
        "grid": f"{{step: {step}}}",
        "materials": f"{{m: {material}, glass: {{index: 1.5}}}}",
        "objects": f"[{{type: box, z: {z}, material: m}}]",
        "sources": f"{{w: {{type: plane_wave, direction: +z, theta: {theta}, polarization: {polarization}}}}}",
        "monitors": "{rt: {type: diffraction}}",
    }
    return "".join(f"{key}: {value}\n" for key, value in {**keys, **changes}.items())


def dipole(domain, at, moment, probe, step=0.025, **changes):
    return stack("{}", step=step, **{
        "domain": domain, "objects": "[]", "sources": f"{{d: {{type: dipole, at: {at}, moment: {moment}}}}}",
        "monitors": f"{{p: {{type: probe, at: {probe}}}}}", **changes})


def reflectance(layer, theta=0, polarization="p", around=1, thickness=0.3):
    """Airy's formula for a layer of this ε, in a form that holds at the critical angle too."""
    outer, inner = np.sqrt(np.array([around, layer], complex) - around * np.sin(np.radians(theta))**2)
    outer_weight, weight = (around, layer) if polarization == "p" else (1, 1)
    admittance = outer / outer_weight
    cosine, sine = np.cos(2 * np.pi * inner * thickness), 2 * np.pi * thickness * np.sinc(2 * inner * thickness)
    series, shunt = 1j * sine * weight * admittance, 1j * sine * inner**2 / weight / admittance
    return abs((series - shunt) / (2 * cosine + series + shunt))**2


def line_current(distance):
    """E along a current of 1 A: -kη₀/4 times Hankel's function, from its series for large arguments."""
    x = 2 * np.pi * distance
    hankel = np.sqrt(2 / (np.pi * x)) * np.exp(-1j * (x - np.pi / 4)) * (1 + 1j / (8 * x) - 9 / (128 * x**2))
    return -np.pi / 2 * ETA0 * hankel


def drude(plasma, damping=0):
    return f"{{type: drude, frequency: {plasma * C0}, damping: {damping * C0}}}"


def spare_the_disk():
    """In case a scene is not refused as it should be."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (10**8, 10**8))


class SteppedTest(ProgramTest):
    def monitors(self, scene, warning=None, row=0):
        """With that warning alone, or with none."""
        report = self.solve(scene, "--threads", "1")
        self.assertEqual(len(report["warnings"]), 1 if warning else 0, report["warnings"])
        if warning:
            self.assertIn(warning, report["warnings"][0])
        return report["rows"][row]["monitors"]

    def assert_reflects(self, scene, wanted, within, **options):
        """And passes the rest on."""
        found = self.monitors(scene, **options)["rt"]
        np.testing.assert_allclose([found["R"], found["T"]], [wanted, 1 - wanted], atol=within)

    def field(self, scene, **options):
        return np.array(self.monitors(scene, **options)["p"]["E"]) @ [1, 1j]

    def refusal(self, scene, *arguments, status=2):
        self.write(scene)
        files = self.files()
        message = self.afdfd("scene.yaml", *arguments, status=status, preexec_fn=spare_the_disk).stderr
        self.assertEqual(self.files(), files)
        return message


class Media(SteppedTest):
    def test_epsilon_near_zero_follows_airy(self):
        for epsilon in (1e-3, -1e-4):
            self.assert_reflects(stack(f"{{epsilon: {epsilon}}}"), reflectance(epsilon), 2e-3)
        self.assert_reflects(stack(f"{{epsilon_terms: {drude(1 - 1e-7)}}}"), reflectance(2e-7), 2e-3)

    def test_epsilon_at_or_too_near_zero_is_refused(self):
        for material in ("{epsilon: 0}", f"{{epsilon_terms: {drude(1)}}}"):
            self.assertIn("singular 'epsilon'", self.refusal(stack(material)))
        self.assertIn("'epsilon' is as low as 1e-12", self.refusal(stack("{epsilon: 1e-12}")))

    def test_a_hyperbolic_half_space_follows_fresnel(self):
        inner, outer = np.sqrt(2 * (1 + 0.25)) / 2, np.sqrt(0.75)
        self.assert_reflects(stack("{epsilon: [2, 2, -1]}", 30, z=HALF_SPACE), ((outer - inner) / (outer + inner))**2,
                             2e-4, warning="graded absorber")

    def test_a_negative_index_half_space_takes_all_and_its_phase_comes_back(self):
        matched = f"{{epsilon_terms: {drude(2**0.5)}, mu_terms: {drude(2**0.5)}}}"
        for material in (matched, "{epsilon: -1-0.1j, mu: -1-0.1j}"):
            found = self.monitors(stack(material, polarization="s", z=HALF_SPACE), "graded absorber")["rt"]
            self.assertAlmostEqual(found["T"], 1, delta=1e-3)
            np.testing.assert_allclose(found["transmitted"]["0,0"]["E"][1], [1, 0], atol=5e-3)

    def test_an_index_that_is_negative_only_within_the_band_gets_an_absorber(self):
        # This much loss hides the PML's gain: nothing grows, but 2% would come back.
        line = f"{{type: lorentz, strength: 0.3, frequency: {0.95 * C0}, damping: {0.055 * C0}}}"
        scene = stack(f"{{epsilon_terms: {line}, mu_terms: {line}}}", z=HALF_SPACE, wavelength="[0.7, 1, 1.4]",
                      domain="{z: {range: [-0.5, 0.1], boundary: pml}}")
        self.assert_reflects(scene, 0, 1e-4, warning="graded absorber", row=1)


class Angles(SteppedTest):
    CRITICAL = np.degrees(np.arcsin(1 / 1.5))

    def test_total_reflection_is_total_and_sets_in_as_fresnel_says(self):
        self.assert_reflects(stack("{}", 60, z=HALF_SPACE, background="glass"), 1, 1e-5)
        inner, outer = np.sqrt(1 - (1.5 * np.sin(np.radians(40)))**2), np.cos(np.radians(40)) / 1.5
        self.assert_reflects(stack("{}", 40, z=HALF_SPACE, background="glass"), ((outer - inner) / (outer + inner))**2,
                             2e-3)

    def test_the_critical_angle_gets_a_warning(self):
        report = self.solve(stack("{}", self.CRITICAL, z=HALF_SPACE, background="glass"), "--dry-run")
        self.assertIn("at a grazing angle", report["warnings"][0])

    def test_a_gap_frustrates_it(self):
        for theta in (self.CRITICAL, 60):
            self.assert_reflects(stack("{}", theta, "s", background="glass"), reflectance(1, theta, "s", 2.25), 2e-3)

    def test_a_wave_near_grazing_is_within_its_narrow_pulse(self):
        found = self.monitors(stack("{epsilon: 2}", 85, "s", step=0.05))["rt"]
        self.assertAlmostEqual(found["T"] / (1 - reflectance(2, 85, "s")), 1, delta=0.04)
        self.assertEqual(self.solve(stack("{epsilon: 2}", 89.5, "s", step=0.05), "--dry-run")["warnings"], [])
        self.assertIn("near grazing", self.refusal(stack("{epsilon: 2}", 89.99, "s", step=0.05)))

    def test_a_pulse_with_no_carrier_serves_an_oblique_wave(self):
        wanted = self.monitors(stack("{epsilon: 2}", 40, method="fdfd"))["rt"]["R"]
        self.assert_reflects(stack("{epsilon: 2}", 40, time="{pulse: gaussian}"), wanted, 1e-5)


class Grids(SteppedTest):
    def test_periodic_axes_of_one_and_two_cells_are_as_uniform_ones(self):
        crystal = "{epsilon: [2, 3, 4], mu: [1, 1.5, 2], conductivity: [0.001, 0, 0.002], rotate: [{z: 30}, {x: 40}]}"
        wanted = self.monitors(stack(crystal, "35, phi: 25"))["rt"]
        for x, y in ((0.02, 0.02), (0.04, 0.02), (0.02, 0.04)):
            domain = (f"{{x: {{range: [0, {x}], boundary: periodic}}, y: {{range: [0, {y}], boundary: periodic}}, "
                      "z: {range: [-0.2, 0.5], boundary: pml}}")
            found = self.monitors(stack(crystal, "35, phi: 25", domain=domain))["rt"]
            np.testing.assert_allclose([found["R"], found["T"]], [wanted["R"], wanted["T"]], atol=5e-5)

    def test_objects_that_touch_leave_no_gap(self):
        for face in (0.1, 0.1025, 0.105):
            halves = f"[{{type: box, z: [0, {face}], material: m}}, {{type: box, z: [{face}, 0.3], material: m}}]"
            self.assert_reflects(stack("{epsilon: 2}", 30, step=0.01, objects=halves), reflectance(2, 30), 5e-4)

    def test_a_wave_may_start_on_the_face_between_two_objects(self):
        halves = ("[{type: box, z: [-.inf, -0.19], material: glass}, {type: box, z: [-0.19, .inf], material: glass}, "
                  "{type: box, z: [0, 0.3], material: m}]")
        self.assert_reflects(stack("{}", objects=halves), reflectance(1, around=2.25), 2e-3)

    def test_a_sheet_in_cells_far_below_the_wavelength_follows_airy(self):
        found = self.monitors(stack("{conductivity: 0.01}", wavelength=200))["rt"]
        wanted = reflectance(1 - 1j * 0.01 * ETA0 * 200 / (2 * np.pi), thickness=0.3 / 200)
        self.assertAlmostEqual(found["R"], wanted, delta=5e-5)

    def test_cells_of_a_millionth_of_a_wavelength_get_a_warning_on_a_short_line_and_are_refused_elsewhere(self):
        self.assertIn("--method fdfd", self.solve(stack("{}", wavelength=2e4), "--dry-run")["warnings"][0])
        plane = "{x: {range: [0, 1], boundary: periodic}, z: {range: [-0.2, 0.5], boundary: pml}}"
        for scene in (stack("{}", wavelength=2e4, domain=plane), stack("{epsilon: 12}", step=1e-6)):
            self.assertRegex(self.refusal(scene), "far smaller .* --method fdfd")


class Dipoles(SteppedTest):
    def square(self, x, z):
        return f"{{x: {{range: [0, 1], boundary: [{x}, pml]}}, z: {{range: [0, 1], boundary: [{z}, pml]}}}}"

    def test_on_a_wall_or_at_the_edge_of_the_pml_it_radiates_with_its_images(self):
        for walls, images in ((("pml", "pml"), 1), (("pml", "pmc"), 2), (("pmc", "pmc"), 4)):
            found = self.field(dipole(self.square(*walls), [0, 0, 0], [0, 1, 0], [0.6, 0, 0.8]))[1]
            self.assertAlmostEqual(found / line_current(1), images, delta=0.02 * images)

    def test_one_that_a_conductor_shorts_is_refused(self):
        block = "[{type: box, z: [-.inf, 0.2], material: pec}]"
        for wall, z, objects in (("pec", 0, "[]"), ("pml", 0.1, block), ("pml", 0.2, block)):
            scene = dipole(self.square("pml", wall), [0.3, 0, z], [0, 1, 0], [0.6, 0, 0.8], objects=objects)
            self.assertIn("radiates nothing", self.refusal(scene))

    def test_in_a_lossy_conductor_its_wave_decays(self):
        scene = dipole("{z: {range: [0, 0.2], boundary: pml}}", [0, 0, 0.1], [1, 0, 0], [0, 0, 0.15], step=0.002,
                       materials="{m: {conductivity: 1}}", background="m")
        index = np.sqrt(1 - 1j * ETA0 / (2 * np.pi))
        wanted = -ETA0 / (2 * index) * np.exp(-2j * np.pi * index * 0.05)
        self.assertAlmostEqual(self.field(scene)[0] / wanted, 1, delta=2e-3)


class Cavities(SteppedTest):
    def cavity(self, wavelength, step):
        return dipole("{z: {range: [0, 1], boundary: pec}}", [0, 0, 0.3], [1, 0, 0], [0, 0, 0.8], step,
                      wavelength=wavelength)

    def test_away_from_resonance_the_field_is_greens_function(self):
        k = 2 * np.pi / 1.3
        wanted = -1j * ETA0 * np.sin(0.3 * k) * np.sin(0.2 * k) / np.sin(k)
        self.assertAlmostEqual(self.field(self.cavity(1.3, 0.025))[0] / wanted, 1, delta=5e-3)

    def test_a_resonance_that_only_the_grid_keeps_finite_gets_a_warning(self):
        self.field(self.cavity(1, 0.1), warning="a resonance within about 1.5e-02")  # (kΔ)²/24 is 1.6e-02

    def test_on_the_grids_own_resonance_the_run_gives_up_early(self):
        message = self.refusal(self.cavity(0.1 * np.pi / np.sin(0.1 * np.pi), 0.1), status=3)
        self.assertRegex(message, r"not settled after \d{5} steps, and build up")  # of the 2e6 that it may take


class Limits(SteppedTest):
    def test_runs_that_would_be_too_long_are_refused_before_they_begin(self):
        movie = {"monitors": "{movie: {type: fields, every: 1}}", "time": "{steps: 1e9}"}
        for changes, words in (
            ({"time": "{steps: 1e18}"}, "from 1 to 2147483647"),
            ({"time": "{step: 1e-18}"}, "far below the stability limit"),
            ({"time": "{step: 1e-300}"}, "check the units"),
            ({"time": "{pulse: {type: modulated_gaussian, width: 1 s}}"}, "the limit is 2.1e+09"),
            ({"time": "{pulse: {type: ramped_sine, ramp: 1 s}}"}, "the limit is 2.1e+09"),
            ({"time": "{pulse: {type: gaussian, width: 1e-30}}"}, "too short for steps"),
            ({"time": "{pulse: {type: modulated_gaussian, frequency: 1e30}}"}, "too fast for steps"),
            ({"wavelength": "[1, 1e7]"}, "far smaller than the wavelength"),
            (movie, "the limit is 1 TB"),
        ):
            for flags in ([], ["--dry-run"]):
                with self.subTest(changes=changes, flags=flags):
                    self.assertIn(words, self.refusal(stack("{}", **changes), *flags))

    def test_traces_that_the_disk_cannot_hold_are_refused_before_the_first_step(self):
        if shutil.disk_usage(self.folder).free > 9e11:
            self.skipTest("this disk holds nearly as much as a scene may ask for")
        # 20,000 cells of six components in double precision, a million times
        scene = stack("{}", step=3.5e-5, monitors="{movie: {type: fields, every: 1}}", time="{steps: 1e6}")
        self.assertIn("the traces need at least 960", self.refusal(scene, status=3))

    def test_a_pulse_of_many_periods_or_after_a_long_silence_is_not_taken_for_a_weak_one(self):
        for time in ("{pulse: {type: modulated_gaussian, width: 1 ms}}", "{pulse: {type: gaussian, delay: 10 ms}}",
                     "{steps: 1e9, pulse: 'exp(-((t - 4 ns)/(0.8 ns))^2)'}"):
            self.assertEqual(self.solve(stack("{}", time=time), "--dry-run")["warnings"], [])


if __name__ == "__main__":
    unittest.main()
