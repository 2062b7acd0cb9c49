"""Scenes as people save and type them give one result, and what is ambiguous gets a message with its cause."""

import cmath
import json
import os
import re
import unittest

import yaml

from harness import ProgramTest

SLAB = """\
title: A slab at 30°
length_unit: µm
parameters: {depth: 0.25, count: 10}
frequency: 300 THz
domain:
  z: {range: [-0.5, 0.5], boundary: pml}
grid:
  step: 1e-3
materials:
  film: {epsilon: 2.2-0.05j}
# The faces lie on grid lines.
objects:
  - type: box
    z: [0, depth*count/10]
    material: film
sources:
  s: {type: plane_wave, direction: -z, theta: 30°, polarization: s}
monitors:
  rt: {type: diffraction}
  fields: none
"""


def airy_reflectance():
    outside, inside = cmath.sqrt(0.75), cmath.sqrt(2.2 - 0.05j - 0.25)
    face = (outside - inside) / (outside + inside)
    round_trip = cmath.exp(-4j * cmath.pi * inside * 0.25e-6 * 300e12 / 299792458)
    return abs(face * (1 - round_trip) / (1 - face**2 * round_trip))**2


def edited(*changes):
    text = SLAB
    for old, new in zip(changes[::2], changes[1::2]):
        assert old in text, old
        text = text.replace(old, new)
    return text


class SceneTest(ProgramTest):
    def errors(self, text, *flags):
        self.write(text)
        return self.afdfd("scene.yaml", "--dry-run", *flags, status=2).stderr.splitlines()


class TheSameResult(SceneTest):
    def assert_slab(self, data, *flags, name="scene.yaml", **options):
        (self.folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        result = json.loads(self.afdfd(name, "--json", "--threads", "1", "-o", "/dev/null", *flags, **options).stdout)
        self.assertAlmostEqual(result["rows"][0]["monitors"]["rt"]["R"], airy_reflectance(), 4)
        self.assertEqual(result["warnings"], [])

    def assert_all_slabs(self, scenes):
        for label, data in scenes.items():
            with self.subTest(label):
                self.assert_slab(data)

    def test_in_any_encoding(self):
        self.assert_all_slabs({name: SLAB.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32", "cp1252")})
        self.assert_all_slabs({name: ("\u200b" + SLAB).encode(name) for name in ("utf-16-le", "utf-16-be")})

    def test_with_any_blanks_and_line_ends(self):
        self.assert_all_slabs({repr(end): SLAB.replace("\n", end)
                               for end in ("\r\n", "\r", "\r\r\n", " \t\n", "\n\t\n", "\u00a0\n", "\n\t# note\n")})
        self.assert_all_slabs({"no-break spaces": SLAB.replace(" ", "\u00a0"), "no last line end": SLAB.rstrip(),
                               "within quotes": edited("pml", "' pml '"),
                               "markers": f"%YAML 1.2\n---\n{SLAB}...\n---\n"})

    def test_with_numbers_and_units_as_they_are_typed(self):
        self.assert_all_slabs({
            "minus": SLAB.replace("-0", "−0").replace("e-3", "e−3").replace("-z", "−z"),
            "numbers": edited("count: 10", "count: 010", "300 THz", "3E+14", "2.2-0.05j", "(2.2-0.05J)"),
            "micro": edited("µm", "μm", "0.25", "0.25um", "1e-3", "0.001 µm", "30°", "30º"),
            "capitals": edited("µm", "UM", "300 THz", "3e8 MHZ", "0.25", "250 Nm", "30°", "ASIN(0.5)*180/PI DEG"),
            "small letters": edited("300 THz", "3e5 ghz"),
            "tags": edited("0.25", "!!float 0.25", "[-0.5, 0.5]", "!!python/tuple [-0.5, 0.5]"),
        })

    def test_with_keys_and_keywords_in_capitals(self):
        own_names = {"depth", "count", "film", "rt", "s"}
        shouted = re.sub("[a-z_]+", lambda word: word[0] if word[0] in own_names else word[0].upper(), SLAB)
        self.assert_slab(shouted + "Background: Vacuum\nExpect: [{Value: rt.r, Below: 1}]", "--check",
                         "--method", "FDFD", "--solver", "UMFPACK")

    def test_a_material_of_ones_own_outranks_a_built_in_one_in_another_case(self):
        self.assert_slab(edited("film", "PEC"))

    def test_with_anchors_and_merge_keys(self):
        self.assert_slab(edited("  film: {epsilon: 2.2-0.05j}", """\
  dense: &dense {Epsilon: 9, mu: 1}
  lossy: &lossy {<<: *dense, epsilon: 2.2-0.05j}
  film: {<<: [*lossy, *dense]}""", "0.5, 0.5]", "0.5, &half 0.5]", "direction: -z", "phi: *half, direction: -z"))

    def test_as_programs_write_it(self):
        scene = {**yaml.safe_load(SLAB), "format": 1.0, "title": "🌈 \\ud83c", "frequency": "300\u00a0THz"}
        scene["objects"][0]["x"] = [-float("inf"), float("inf")]
        for options in ({"separators": (",", ":")}, {"indent": "\t"}, {"indent": 2, "ensure_ascii": False}):
            with self.subTest(options):
                self.assert_slab(json.dumps(scene, **options), name="scene.json")
        self.assert_slab(yaml.safe_dump(scene))

    def test_under_any_name_and_locale(self):
        (self.folder / "mes scènes").mkdir()
        for locale in ("C", "de_DE.UTF-8", "tr_TR.ISO-8859-9"):
            self.assert_slab(SLAB, name="mes scènes/été 1.yaml", env={**os.environ, "LC_ALL": locale})

    def test_a_stored_scene_is_read_again(self):
        (self.folder / "scene.yaml").write_bytes(SLAB.replace("domain", "DOMAIN").replace("\n", "\r").encode("utf-16"))
        self.afdfd("scene.yaml")
        self.assertNotIn("could not be read", self.afdfd("scene.h5", "--report", "page.html").stderr)


class WhatIsAmbiguous(SceneTest):
    def test_is_refused_with_one_message_that_names_the_cause(self):
        for old, new, line, words in (
                ("300 THz", "300 mHz", 4, "'MHz'? Letter case matters here, since m is milli and M is mega"),
                ("300 THz", "1 MeV", 4, "m is milli"),
                ("2.2-0.05j", "2, conductivity: 1 MS/M", 10, "'mS/m' or 'MS/m'"),
                ("300 THz", "299,8 THz", 4, "decimals with a point"),
                ("300 THz", "[0,3 PHz]", 4, "decimals with a point"),
                ("2.2-0.05j", "[1,5]", 10, "decimals with a point"),
                ("2.2-0.05j", "1,5", 10, "decimals with a point"),
                ("0.25", "0,25", 3, "decimals with a point"),
                ("1e-3", "[0,001]", 8, "decimals with a point"),
                ("0.25", "[0,25]", 3, "decimal with a point"),
                ("[-0.5, 0.5]", "[-0,5, 0,5]", 6, "decimals with a point"),
                ("0.25", "max(0.25, 0)", 3, "quote an expression"),
                ("  step", "\tstep", 8, "indented with a tab"),
                ("    z: [0", "  \tz: [0", 14, "indented with a tab"),
                ("monitors:", "---\nmonitors:", 19, "second YAML document"),
                ("type: box", "type: “box”", 13, "curly quotes"),
                ("300 THz", "“300 THz”", 4, "curly quotes"),
                ("type: box", "type: ｂｏｘ", 13, "full-width"),
                ("title", "```yaml\ntitle", 1, "Markdown"),
                ("# The faces", "// The faces", 12, "a comment starts with #"),
                ("2.2-0.05j", "2.2–0.05j", 10, "dash"),
                ("  rt:", "  rt: {type: diffraction}\ntitle: 'open\n  other:", 20, "quote at or after this place"),
                ("  step: 1e-3", "  step: 1e-3\n  Step: 1", 9, "duplicate key 'Step', first given on line 8"),
                ("material: film", "material: Film", 15, "did you mean 'film'? Letter case matters"),
                ("[0, depth", "[0, Depth", 14, "did you mean 'depth'? Letter case matters"),
                ("count: 10", "count: 10, null: 1", 3, "quote a name such as null"),
                ("count: 10", "count: 10, [a]: 1", 3, "plain text"),
                ("0.25", ".NaN", 3, "not a number")):
            with self.subTest(new):
                self.assertRegex("\n".join(self.errors(edited(old, new))),
                                 rf"\Ascene.yaml:{line}:\d+: error: .*{re.escape(words)}.*\Z")

    def test_an_endless_box_must_start_within_the_period(self):
        text = edited("domain:", "domain:\n  x: {range: [0, 1], boundary: periodic}", "box", "box\n    x: [2, .inf]")
        self.assertIn("starts outside the period along x", *self.errors(text))

    def test_gets_a_warning_if_it_has_a_meaning(self):
        for old, new, words in (("frequency: 300 THz", "wavelength: [1,5]", "read as 2 values"),
                                ("grid:", "sweep: {count: [9,5, 10,15]}\ngrid:", "read as 4 values"),
                                ("0.25", "!nm 0.25", "the tag '!nm'"),
                                ("count: 10", "count: 10, area: 0.5 um^2", "the number as well as its unit")):
            with self.subTest(new):
                self.write(edited(old, new))
                self.assertIn(words, self.afdfd("scene.yaml", "--dry-run").stderr)

    def test_a_list_that_can_be_no_decimal_gets_none(self):
        self.write(edited("frequency: 300 THz", "wavelength: [1,2,3]", "[-0.5, 0.5]", "[-1,5]", "1e-3", "1e-2"))
        self.assertEqual(self.afdfd("scene.yaml", "--dry-run", "--quiet").stderr, "")


class AllErrorsInOneRun(SceneTest):
    def lines(self, text):
        return [int(error.split(":")[1]) for error in self.errors(text)]

    def test_in_every_section_in_the_order_of_the_file(self):
        text = "expect: [{value: rt.Q, below: q}]\n" + edited(
            "count: 10", "count: 1 +", "300 THz", "300 m", "pml", "open", "1e-3", "-1", "epsilon: 2.2-0.05j",
            "epsilom: a, mu: [b, 1, c]", "z: [0, depth*count/10]", "z: [1, 0]", "material: film", "material: flim",
            "30°, polarization: s", "3 Hz, polarization: t", "fields: none", "spot: {type: probe, field: all}")
        self.assertEqual(self.lines(text), [1, 1, 4, 5, 7, 9, 11, 11, 11, 11, 15, 16, 18, 18, 21, 21])

    def test_one_mistake_is_one_error(self):
        used = SLAB + "sweep: {depth: [0.1, 0.2]}\nexpect: [{value: rt.R, source: s, parameters: {depth: 0}, below: 1}]"
        for old, new in (("0.25", "depth"), ("0.25", "1 parsec"), ("µm", "furlong"), ("parameters: {depth: 0.25",
                                                                                      "params: {depth: 0.25"),
                         ("domain", "region"), ("  z: {r", "  w: {r"), ("range", "span"), ("materials", "media"),
                         ("2.2-0.05j", "2+1j"), ("{epsilon: 2.2-0.05j}", "2"), ("type: box", "tpye: box"),
                         ("material: film", "medium: film"), ("sources", "source"), ("plane_wave", "wave"),
                         ("-z", "down"), ("monitors", "outputs"), ("diffraction", "orders"), ("300 THz", "high"),
                         ("depth: 0.25", "depth:0.25")):
            with self.subTest(new):
                self.assertEqual(len(self.errors(used.replace(old, new, 1))), 1)

    def test_the_first_fifty_are_shown(self):
        errors = self.errors(edited("objects:\n", "objects:\n" + "  - {type: box, colour: red, material: no}\n" * 500))
        self.assertEqual([int(error.split(":")[1]) for error in errors[:-1]], sorted(2 * list(range(13, 38))))
        self.assertIn("more errors than the 50", errors[-1])

    def test_a_scene_cannot_forge_a_line(self):
        self.assertEqual(len(self.errors(SLAB + '"a\\nscene.yaml:1:1: error: forged": 1\nb: 2')), 2)


class UnitsOfExpectations(SceneTest):
    SPECTRUM = edited("300 THz", "{from: 200 THz, to: 400 THz, count: 9}",
                      "fields: none", "peak: {type: resonance, of: rt.R}\n  spot: {type: probe, at: [0, 0, -0.4]}")

    def test_those_of_another_kind_are_refused(self):
        for entry, words in (("rt.R, below: 3 GHz", "is a plain number, but '3 GHz' is a frequency"),
                             ("peak.center, equals: 1 um, within: 1 THz", "is a frequency, but '1 um' is a length"),
                             ("peak.width, equals: 0.1, within: 1 THz", "is a plain number"),
                             ("abs(spot.E.1), above: 1 mm", "is a field")):
            with self.subTest(entry):
                self.assertIn(words, *self.errors(self.SPECTRUM + f"expect: [{{value: {entry}}}]"))

    def test_those_that_fit_are_taken(self):
        self.write(self.SPECTRUM + """expect:
  - {value: peak.center, equals: 300 THz, within: 1e12}
  - {value: c0/peak.center, below: 900 nm}
  - {value: phase(spot.E.1), below: 1 rad}
  - {value: abs(spot.E.1), below: 1/(2 um)}""")
        self.assertEqual(self.afdfd("scene.yaml", "--dry-run", "--quiet").stderr, "")

    def test_h_is_compared_in_amperes_per_metre(self):
        self.write(edited("2.2-0.05j", "1", "30°", "0", "fields: none", "spot: {type: probe, at: [0, 0, 0]}")
                   + "expect: [{value: abs(spot.H.0), equals: (1/376.73) A/m, within: 1e-6 A/m}]")
        self.afdfd("scene.yaml", "--check")


if __name__ == "__main__":
    unittest.main()
