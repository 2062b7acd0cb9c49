"""The report, as Chromium shows it. Its numbers are compared with those that h5py reads."""

import unittest

import h5py
import numpy as np
from scipy.interpolate import interpn
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from browser import BrowserTest, until
from harness import GRATING

ROD = """\
title: A rod
length_unit: um
wavelength: [1, 1.2, 1.4]
domain: {x: {range: [-1.5, 1.5], boundary: pml}, z: {range: [-1, 1], boundary: pml}}
grid: {step: 0.05}
materials: {glass: {epsilon: 4}}
objects: [{type: cylinder, axis: y, center: [0.5, 0, 0.4], radius: 0.3, material: glass}]
sources:
  left: {type: dipole, at: [-1, 0, -0.3], moment: [0, 1e-9, 0]}
  right: {type: dipole, at: [1, 0, -0.5], moment: [0, 1e-9, 0]}
monitors:
  near: {type: fields}
"""

SOLID = """\
wavelength: 1
domain:
  x: {range: [-0.3, 0.3], boundary: pml}
  y: {range: [-0.3, 0.3], boundary: pml}
  z: {range: [-0.3, 0.3], boundary: pml}
grid: {step: 0.1, pml_cells: 4}
sources: {dipole: {type: dipole, at: [0, 0, 0], moment: [1, 0, 2]}}
monitors:
  near: {type: fields}
  far: {type: far_field}
"""

FILM = """\
method: fdtd
wavelength: 1
parameters: {step: 0.05, every: 20}
domain: {x: {range: [0, 2], boundary: pec}, z: {range: [0, 2], boundary: pec}}
grid: {step: step}
time: {steps: 400}
sources: {dipole: {type: dipole, at: [0.7, 0, 0.9], moment: [0, 1, 0]}}
monitors:
  movie: {type: fields, every: every}
"""

MARKUP = "<!--<script><b>b<img src=x onerror=alert(1)>&amp;%{x}$x$\"'\u2028"


def degrees(field):
    return np.angle(field, deg=True)


def numbers_in(lines):
    return [float(line.rpartition(": ")[2].replace("−", "-")) for line in lines]


class Fields(BrowserTest):
    def stored(self, name, row, x, z):
        with h5py.File(self.folder / "scene.h5") as file:
            field = file["monitors/near"][name]
            return interpn([field.dims[axis][0][()] for axis in (2, 4)], field[row][:, 0, :], (x, z))[0]

    def assert_shows(self, panel, name, row, part, place=(-0.52, 0.62)):
        value, x, z = numbers_in(panel.point_at(*place))
        np.testing.assert_allclose([x, z], place, atol=0.025)
        field = self.stored(name, row, x, z)
        self.assertAlmostEqual(value, part(field), delta=0.2 if part is degrees else 0.006 * abs(field))

    def test_each_control_leads_to_the_stored_values(self):
        self.open(ROD)
        near = self.panel("near")
        self.assertEqual(list(near.controls()),
                         ["wavelength", "source", "component", "part", "ωt", "Play ωt", "smooth", "marks"])
        self.assert_shows(near, "Ey", (1, 0), np.real, (1.02, -0.12))
        pictures = [near.picture()]
        for act, *wanted in [
            (lambda: near.controls()["wavelength"].send_keys(Keys.HOME), "Ey", (0, 0), np.real),
            (lambda: near.choose("source", "right"), "Ey", (0, 1), np.real),
            (lambda: near.choose("component", "Hx"), "Hx", (0, 1), np.real),
            (lambda: near.choose("part", "magnitude"), "Hx", (0, 1), abs),
            (lambda: near.choose("part", "phase"), "Hx", (0, 1), degrees),
            (lambda: near.choose("source", "left"), "Hx", (0, 0), degrees),
            (lambda: near.controls()["smooth"].send_keys(Keys.SPACE), "Hx", (0, 0), degrees),
            (lambda: near.controls()["marks"].send_keys(Keys.SPACE), "Hx", (0, 0), degrees),
        ]:
            act()
            self.assertNotIn(near.picture(), pictures)
            pictures.append(near.picture())
            self.assert_shows(near, *wanted)

    def test_time_runs_forwards_in_both_conventions(self):
        for convention, quarter_turn in ("engineering", 1j), ("physics", -1j):
            self.open(f"{ROD}convention: {convention}\n")
            near = self.panel("near")
            near.controls()["ωt"].send_keys(Keys.RIGHT * 18)
            self.assertEqual(near.controls()["ωt"].get_attribute("aria-valuetext"), "90°")
            self.assert_shows(near, "Ey", (1, 0), lambda field: (field * quarter_turn).real)
        still = near.picture()
        near.controls()["Play ωt"].send_keys(Keys.ENTER)
        until(self.browser, lambda: near.picture() != still)
        near.controls()["Pause ωt"].send_keys(Keys.ENTER)
        self.assertIn("Play ωt", near.controls())

    def test_crests_are_red_and_troughs_blue_even_after_a_zoom(self):
        self.open(ROD)
        near = self.panel("near")
        near.drag((-1.4, -0.2), (0, 0.9))
        until(self.browser, lambda: near.ticks("x")[0].max() < 0.6)
        near.controls()["wavelength"].send_keys(Keys.HOME)
        self.assertLess(near.ticks("x")[0].max(), 0.6)
        line = np.arange(0.025, 0.8, 0.05)
        field = [self.stored("Ey", (0, 0), -0.825, z).real for z in line]
        red, _, blue = near.color(-0.825, line[np.argmax(field)])
        self.assertGreater(red, blue + 20)
        red, _, blue = near.color(-0.825, line[np.argmin(field)])
        self.assertGreater(blue, red + 20)
        self.assert_shows(near, "Ey", (0, 0), np.real)

        # Smoothing keeps the colour at a cell's centre, and puts that of its edge between its neighbours'.
        steepest = line[np.argmax(abs(np.diff(field)))]
        cells = [near.color(-0.825, z) for z in (steepest, steepest + 0.05)]
        near.controls()["smooth"].click()
        np.testing.assert_allclose(near.color(-0.825, steepest), cells[0], atol=4)
        np.testing.assert_allclose(near.color(-0.825, steepest + 0.025), np.mean(cells, axis=0), atol=6)

    def test_a_line_is_a_curve_of_the_travelling_wave(self):
        self.open("wavelength: 1\ndomain: {z: {range: [0, 2], boundary: pml}}\ngrid: {step: 0.005}\n"
                  "sources: {wave: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}}\n")
        line = self.panel("fields")
        line.controls()["ωt"].send_keys(Keys.RIGHT * 6)
        z, value = numbers_in(line.point_at(0.9, 0.2))
        self.assertAlmostEqual(z, 0.9, delta=0.01)
        self.assertAlmostEqual(value, np.cos(np.pi / 6 - 2 * np.pi * z), delta=0.005)

    def test_a_solid_has_planes_and_a_pattern(self):
        self.open(SOLID)
        near = self.panel("near")
        pictures = [near.picture()]
        near.choose("plane", "xy")
        pictures.append(near.picture())
        near.controls()["position"].send_keys(Keys.RIGHT)
        self.assertNotIn(near.picture(), pictures)
        self.assertNotEqual(*pictures)
        self.assertIn("z = 0.05 m", near.element.text)

        # With +z at the top, +x is on the right.
        far = self.panel("far pattern")
        disc = self.browser.execute_script("return arguments[0].getBoundingClientRect()", far.all(".plotbg")[0])
        with h5py.File(self.folder / "scene.h5") as file:
            decibels = 10 * np.log10(file["monitors/far/directivity"][0, 0, 18, 0])
        rim = 5 * np.ceil(decibels / 5)
        radius = disc["width"] / 2
        _, *lines = far.point_at_pixel([round(disc["right"] - radius * (rim - decibels) / 30),
                                        round(disc["y"] + radius)])
        np.testing.assert_allclose(numbers_in(lines), [90, decibels], atol=1e-4)

    def test_a_film_plays(self):
        self.open(FILM)
        movie = self.panel("movie in time")
        still = movie.picture()
        movie.controls()["Play time"].click()
        until(self.browser, lambda: movie.picture() != still)


class Devices(BrowserTest):
    def test_materials_and_marks_are_named(self):
        self.open(ROD, "--dry-run")
        device = self.panel("device")
        self.assertEqual(device.point_at(0.5, 0.4)[0], "material: glass")
        self.assertEqual(device.point_at(0.5, -0.4)[0], "material: vacuum")
        self.assertLessEqual({"vacuum", "glass", "PML", "source"}, set(self.texts(".key li")))
        self.assertLessEqual({"left", "right"}, set(self.texts(".annotation-text")))
        across, up = (np.polyfit(*device.ticks(axis), 1)[0] for axis in "xy")
        self.assertAlmostEqual(across, -up, delta=0.01 * across)

    def test_a_faint_gradient_keeps_its_digits(self):
        self.open(ROD.replace("{epsilon: 4}", "{epsilon: 4 + 0.001 * x}") + "background: glass\n", "--dry-run")
        value, x, _ = numbers_in(self.panel("epsilon").point_at(-0.72, 0.22))
        self.assertAlmostEqual(value, 4 + 0.001 * x, delta=4e-5)


class Results(BrowserTest):
    def test_a_narrow_spectrum_shows_the_stored_values(self):
        self.open(GRATING.replace("wavelength: 1", "frequency: {from: 300 THz, to: 300.0004 THz, count: 5}"))
        spectrum = self.panel("rt")
        frequency, *lines = spectrum.point_at(300.0003, 0.5)
        self.assertEqual(frequency, "300.0003")
        shown = dict(zip((line.partition(":")[0] for line in lines), numbers_in(lines)))
        with h5py.File(self.folder / "scene.h5") as file:
            for name in "RT":
                self.assertAlmostEqual(shown[f"{name}, source p"], file["monitors/rt"][name][3, 1], delta=1e-9)

    def test_one_frequency_gives_tables_of_values_and_verdicts(self):
        self.open(GRATING + "expect: [{value: rt.R, below: 0.9}, {value: rt.T, above: 2}]\n", "--quiet")
        self.assertEqual(self.texts(".expectations td:first-child"), ["✗ fail", "✓ pass"])
        self.assertEqual(self.texts(".expectations td:nth-child(2)"), ["rt.T", "rt.R"])
        cells = self.texts(".values td")
        with h5py.File(self.folder / "scene.h5") as file:
            np.testing.assert_allclose(np.double(cells[cells.index("rt.R") + 1:][:2]), file["monitors/rt/R"][0], 1e-5)


class Page(BrowserTest):
    def test_markup_in_a_scene_stays_text(self):
        def quoted(text):
            return '"' + text.replace('"', '\\"').replace("\u2028", "\\L") + '"'

        title = "</script></title>" + MARKUP
        scene = (ROD.replace("A rod", quoted(title)).replace("glass", quoted("m" + MARKUP))
                 .replace("left", quoted("s" + MARKUP))
                 + f"  {quoted('f' + MARKUP)}: {{type: flux, z: [0.8, 0.8]}}\n")
        self.open(scene)
        self.assertEqual(self.texts("h1, title"), [title, title])
        self.assertEqual(self.texts("pre"), [scene])
        self.assertEqual(self.panel("device").point_at(0.5, 0.4)[0], "material: m" + MARKUP)
        self.assertIn("s" + MARKUP, self.texts(".annotation-text"))
        self.assertIn("s" + MARKUP, self.texts("option"))
        flux = self.panel("f" + MARKUP)
        self.assertIn("power, source s" + MARKUP, self.texts(".legendtext"))
        lines = flux.point_at_pixel([round(flux.ticks(axis)[1].mean()) for axis in "xy"])
        self.assertIn("power, source s" + MARKUP, [line.rpartition(": ")[0] for line in lines])
        self.assertEqual(self.texts("b, img, header script, main script"), [])

    def test_bytes_that_are_not_text_are_replaced(self):
        self.solve(GRATING)
        with h5py.File(self.folder / "scene.h5", "r+") as file:
            file.attrs.create("warnings", [b"a\xffb"], dtype=h5py.string_dtype("ascii"))
        self.afdfd("scene.h5", "--report", "page.html")
        self.load()
        self.assertEqual(self.texts(".warnings li"), ["a\ufffdb"])

    def test_it_fits_a_phone_and_prints_panels_that_were_never_seen(self):
        # Their table keeps the panels out of sight.
        self.open(ROD + "".join(f"  p{n}: {{type: probe, at: [0.{n}, 0, 0]}}\n" for n in range(10)))
        self.resize(360)
        self.browser.refresh()
        self.assertTrue(self.texts(".plots:empty"))
        self.browser.execute_cdp_cmd("Page.printToPDF", {})
        self.assertFalse(self.texts(".plots:empty"))
        until(self.browser, lambda: self.browser.execute_script(
            "return document.documentElement.scrollWidth <= document.documentElement.clientWidth"))
        self.browser.find_element(By.LINK_TEXT, "Scene").send_keys(Keys.ENTER)
        self.assertTrue(self.browser.execute_script(
            "return document.querySelector('pre').getBoundingClientRect().top < innerHeight"))

    def test_large_fields_are_reduced(self):
        self.open(FILM, "--set", "step=0.01", "--set", "every=2")
        with h5py.File(self.folder / "scene.h5") as file:
            self.assertGreater(file["monitors/movie/Ey_t"].size * 2 * 4 / 3, 20e6)  # even as half floats in base64
        self.assertLess((self.folder / "page.html").stat().st_size, 20e6)
        self.assertTrue(self.panel("movie in time").all(".note:not([hidden])"))


if __name__ == "__main__":
    unittest.main()
