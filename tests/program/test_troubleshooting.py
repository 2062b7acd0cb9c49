"""The messages that docs/troubleshooting.md quotes are what its faults give, with the exit status that it says."""

import re
import unittest

from harness import GRATING, ROOT, ProgramTest
from manual_pages import PAGES
from manual_reader import merged

PROSE = PAGES["troubleshooting.md"].prose
STATUS_OF_SECTION = {"The scene is refused": 2, "The run fails": 3, "There is a warning": 0, "A file will not open": 2}

LINE = "domain: {z: {range: [-0.5, 0.5], boundary: pml}}\nobjects: [{type: box, z: [0, 0.2], material: film}]\n"
PEAK = "monitors: {rt: {type: diffraction}, peak: {type: resonance, of: rt.R}}\n"


def film(keys):
    return f"materials: {{film: {{{keys}}}}}\n"


def ridge(keys):
    return f"objects: [{{type: box, {keys}, material: film}}]\n"


def across(boundary):
    return f"domain: {{x: {{range: [0, 1.5], boundary: {boundary}}}, z: {{range: [-0.5, 0.5], boundary: pml}}}}\n"


# Each message, with the keys that replace those of a sound scene, and the flags.
FAULTS = {
    "this is not valid YAML": ["grid: {step: 0.05\n"],
    "indented with a tab": ["grid:\n\tstep: 0.05\n"],
    "unknown key '…' in …": [film("epsilom: 2")],
    "quote an expression that holds a comma": [film("epsilon: 1,5")],
    "unknown name '…'": [film("epsilon: glass")],
    "material '…' amplifies": [film("epsilon: 2+0.1j")],
    "has a singular '…'": [film("epsilon: [0, 2, 2]")],
    "a plane wave must enter through a pml side": ["sources: {s: {type: plane_wave, direction: +x, "
                                                   "polarization: s}}\n"],
    "this wave has E along …, which forbids that": [across("pec")],
    "nothing may vary along it": [film("epsilon: 2 + y")],
    "a scene with several frequencies needs 'monitors'": ["wavelength: [1, 2]\nmonitors: {}\n"],
    "is above this grid's stability limit": ["time: {step: 1 ps}\n", "--method", "fdtd"],
    "are far smaller than the wavelength": ["wavelength: 1e6\n", "--method", "fdtd"],
    "matches no result for source": ["expect: [{value: 'rt.reflected.5,0.s', below: 1}]\n", "--check"],
    "this scene stores no fields": ["wavelength: [1, 2]\n", "--vtk", "out"],
    "needs about … of memory": ["grid: {step: 1e-6}\n"],
    "cannot write …": ["", "-o", "missing/scene.h5"],
    "the fields grow without bound": [LINE + film("epsilon: 4, conductivity: -1e5, gain: true"), "--method", "fdtd"],
    "this object fills the whole domain": ["objects: [{type: cylinder, axis: y, center: [0, 0, 0], radius: 20, "
                                           "material: film}]\n"],
    "lies outside the domain's range": [ridge("z: [100, 200]")],
    "reaches into the PML along …, and so continues without end": [ridge("z: [0, 0.6]")],
    "the grid has only … cells per": [film("epsilon: 16")],
    "this object makes a feature … thick": [ridge("z: [0, 0.01]")],
    "is at or near grazing": ["wavelength: 1.5\n"],
    "finds no peak": [LINE + PEAK + film("epsilon: 4") + "wavelength: {from: 1, to: 1.1, count: 9}\n"],
    "has fewer than 5 frequencies within its peak": [LINE + PEAK + film("epsilon: 4")
                                                     + "wavelength: [0.8, 1.2, 1.6, 3, 20]\n"],
    "a curved metal converges slowly": [film("epsilon: -1.2-0.1j") + "objects: [{type: cylinder, axis: y, "
                                        "center: [0.7, 0, 0], radius: 0.2, material: film}]\n"],
    "still ringing after … steps": [LINE + "time: {steps: 50}\n", "--method", "fdtd"],
    # These take a long run, an earlier one or a certain build, so they are looked up in the source.
    "was made with …; run without --resume": None,
    "cannot keep … in …": None,
    "left a residual of": None,
    "stalled at a residual of": None,
    "have not settled after … steps": None,
    "do not converge cleanly at second order": None,
    "loses its peak": None,
    "pictures need a font": None,
    "cannot read these results": None,
}


def quoted_messages():
    """Each first cell of a table that is all code, with the exit status of its section."""
    for section in PROSE.split("\n## "):
        for message in re.findall(r"^\| `([^`]+)` \|", section, re.M):
            yield message, STATUS_OF_SECTION[section.splitlines()[0]]


def pattern(message):
    return ".+".join(map(re.escape, message.split("…")))


class Troubleshooting(ProgramTest):
    def test_each_fault_gives_its_message_and_status(self):
        self.assertEqual(dict(quoted_messages()).keys(), FAULTS.keys())
        for message, status in quoted_messages():
            if FAULTS[message]:
                with self.subTest(message):
                    keys, *flags = FAULTS[message]
                    self.write(merged(GRATING, keys))
                    self.assertRegex(self.afdfd("scene.yaml", *flags, status=status).stderr, pattern(message))

    def test_the_other_messages_are_in_the_source(self):
        source = "".join(path.read_text("utf-8") for path in (ROOT / "src").rglob("*.cpp"))
        source = re.sub(r'"\s*\n\s*"', "", source)
        in_prose = ["out of memory", "its process was killed"]
        self.assertLessEqual(set(in_prose), set(PAGES["troubleshooting.md"].spans))
        for message in in_prose + [message for message, fault in FAULTS.items() if not fault]:
            self.assertTrue(re.search(pattern(message), source), message)


if __name__ == "__main__":
    unittest.main()
