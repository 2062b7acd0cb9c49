"""Past a limit a scene is refused by name, and within bounded memory. Below them, large scenes are read."""

import itertools
import json
import os
import threading
import unittest

import h5py

from harness import ProgramTest, limits_memory

LINE = """\
wavelength: 1
domain: {z: {range: [0, 1], boundary: pml}}
sources: {w: {type: plane_wave, direction: +z, polarization: s}}
monitors: {rt: {type: diffraction}}
"""


def multiplied(first, form):
    """Twelve anchors, each with ten aliases of the one before."""
    return f"a0: &a0 {first}\n" + "".join(f"a{n + 1}: &a{n + 1} {form.format(', '.join([f'*a{n}'] * 10))}\n"
                                          for n in range(12))


def parameters(pairs):
    return "parameters:\n" + "".join(f"  {name}: {value}\n" for name, value in pairs)


def layers(counts, objects=1):
    rows = ", ".join(f"{{step: [0, 0, 1e-7], count: {count}}}" for count in counts)
    return "objects:\n" + f"  - {{type: box, z: [0, 1e-8], material: pec, repeat: [{rows}]}}\n" * objects


def swept(names, count):
    return parameters((name, 1) for name in names) + "sweep:\n" + "".join(
        f"  {name}: {{from: 0, to: 1, count: {count}}}\n" for name in names)


MANY = [f"p{n}" for n in range(4000)]
PAST_A_LIMIT = [
    ("title: " + "[" * 300 + "]" * 300, "the limit is 200 levels"),
    ("title: " + "[" * 3_000_000, "the limit is 200 levels"),
    ("title:\n" + "- " * 100_000 + "a", "the limit is 200 levels"),
    ("a0: &a0 []\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(300)), "the limit is 200 levels"),
    (multiplied("[lol]", "[{}]"), "more than 32 MB of text"),
    (multiplied("{step: 1}", "{{<<: [{}]}}"), "more than 32 MB of text"),
    ("sweep: {a: [" + "1, " * 2_000_000 + "]}", "the limit is 1000000 values"),
    ("objects:\n" + "- 1\n" * 2_000_000, "the limit is 1000000 values"),
    ("objects: &list [*list]", "refers to itself"),
    ("grid: &grid {<<: *grid}", "refers to itself"),
    ("---\n,", "not valid YAML"),
    (parameters([("a", "(" * 5000 + "1" + ")" * 5000)]), "the limit is 200 levels"),
    (parameters([("a", "1" + "^1" * 5000)]), "the limit is 200 levels"),
    (parameters([("a", "1" + "+1" * 20_000)]), "the limit is 20000 characters"),
    ("materials: {m: {epsilon: " + "z+(" * 70 + "z" + ")" * 70 + "}}", "the limit is 62 operations"),
    (parameters(zip(MANY, MANY[1:] + MANY[:1])), "'p0' depends on itself: p0 -> p1 -> p2"),
    ("materials: {m: {define: {a: b, b: a}, epsilon: a}}", "'a' depends on itself"),
    (swept("a", 2**32 + 2), "from 2 to 1000000"),
    (swept("abcd", 1_000_000), "1e+24 points, and at most 1000000"),
    (parameters((name, 1) for name in MANY) + "sweep:\n" + "".join(f"  - {{{name}: 2}}\n" for name in MANY),
     "the limit is 10000000 values"),
    (layers([2**16, 2**16, 2**16]), "at most 1000000 copies"),
    (layers([1000, 1000], 3000), "3000000000 objects, and the limit is 4000000"),
    ("grid: {pml_cells: 1e300}", "from 2 to 10000"),
    ("time: {steps: 2^31}", "from 1 to 2147483647"),
]
NOT_FINITE = [("wavelength: 1", "wavelength: 1e-320"), ("wavelength: 1", "wavelength: .inf"),
              ("wavelength: 1", "wavelength: 1e999"), ("[0, 1]", "[-1e308, 1e308]"), ("[0, 1]", "[0, 0/0]"),
              ("polarization: s", "polarization: [1.5e308, 1.5e308, 0]"),
              ("wavelength: 1", "wavelength: {from: 1, to: 2, count: 1e18}")]


class PastALimit(ProgramTest):
    def refusal(self, name):
        """The message, and the peak memory in MB."""
        process = self.start(name, "--dry-run")
        message = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
        self.assertEqual(os.waitstatus_to_exitcode(status), 2, message)
        self.assertEqual(message.count("\n"), 1, message)
        self.assertLess(len(message), 2200)
        return message, usage.ru_maxrss / 1024

    @limits_memory
    def test_each_is_named_within_200_megabytes(self):
        for text, words in PAST_A_LIMIT:
            with self.subTest(text[:50]):
                self.write(LINE + text)
                message, megabytes = self.refusal("scene.yaml")
                self.assertIn(words, message)
                self.assertLess(megabytes, 200)

    def test_more_swept_axes_than_an_array_has(self):
        def scene(axes):
            names = MANY[:axes]
            return LINE + parameters((name, 1) for name in names) + f"sweep: {dict.fromkeys(names, [2])}"
        self.solve(scene(27))
        self.write(scene(28))
        self.assertIn("28 axes, and the HDF5 file has room for 27", self.afdfd("scene.yaml", status=2).stderr)

    def test_a_file_without_end(self):
        def fill():
            with open(self.folder / "pipe", "wb", buffering=0) as pipe, self.assertRaises(BrokenPipeError):
                while True:
                    pipe.write(b"# more\n" * 10_000)

        os.mkfifo(self.folder / "pipe")
        threading.Thread(target=fill, daemon=True).start()
        for name in ("/dev/zero", "pipe"):
            self.assertIn("larger than 32 MB", self.refusal(name)[0])
        (self.folder / "folder").mkdir()
        self.assertIn("cannot read", self.refusal("folder")[0])

    def test_a_stray_comma_is_no_endless_row_of_documents(self):
        self.write("," + LINE)
        self.assertIn("not valid YAML", self.refusal("scene.yaml")[0])

    def test_numbers_that_are_not_finite(self):
        for old, new in NOT_FINITE:
            with self.subTest(new):
                self.write(LINE.replace(old, new))
                self.refusal("scene.yaml")


class WithinTheLimits(ProgramTest):
    def last_value(self, pairs):
        """Of the parameter `last`, through the swept one that takes it."""
        result = self.solve(LINE + parameters([*pairs, ("shown", 0)]) + "sweep: {shown: [last]}", "--threads", "1")
        return result["rows"][0]["parameters"]["shown"]

    def test_a_long_chain_of_parameters_in_either_order(self):
        chain = [("p0", 0), *((name, f"{before} + 1") for before, name in itertools.pairwise(MANY)), ("last", MANY[-1])]
        self.assertEqual(self.last_value(chain), len(MANY) - 1)
        self.assertEqual(self.last_value(reversed(chain)), len(MANY) - 1)

    def test_the_result_file_keeps_thousands_of_parameters(self):
        values = {f"p{n}": n for n in range(3000)}
        self.write(f"{LINE}parameters: {json.dumps(values)}")
        self.afdfd("scene.yaml")
        with h5py.File(self.folder / "scene.h5") as file:
            self.assertEqual({name: value.item() for name, value in file["parameters"].attrs.items()}, values)
        self.afdfd("scene.h5", "--report", "scene.html")

    def test_a_chain_of_deep_expressions(self):
        deep = [(name, "(" * 190 + after + ")" * 190) for name, after in itertools.pairwise(["last", *MANY[:99]])]
        self.assertEqual(self.last_value([*deep, (MANY[98], 7)]), 7)

    def test_definitions_that_double_at_each_step(self):
        helpers = {f"h{n}": f"(h{n + 1} + h{n + 1})/2" for n in range(200)} | {"h200": "1 + 0*z"}
        scene = LINE + f"materials: {{m: {{define: {json.dumps(helpers)}, epsilon: h0}}}}\n"
        result = self.solve(scene + "objects: [{type: box, z: [0.4, 0.6], material: m}]")
        self.assertLess(result["rows"][0]["monitors"]["rt"]["R"], 1e-10)


if __name__ == "__main__":
    unittest.main()
