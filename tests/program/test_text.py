"""Names, titles and paths stay text in every output, as other programs' parsers read it."""

import csv
import io
import json
import os
import pty
import re
import subprocess
import unicodedata
import unittest
import xml.etree.ElementTree as ElementTree
from html.parser import HTMLParser

import h5py
import netCDF4
import numpy as np
import skrf
from PIL import Image

from harness import AFDFD, ProgramTest

# A name may hold all of this, and other text may hold the controls too.
MARKUP = "<!--<script>]]>&amp;\"',;\\ \u009b31m\u0085\u202e\u2066\u2028\uffff\U0001ffffé日"
CONTROLS = "\x1b]0;title\x07\x1b[2J\r\nforged line\n\t\x7f</script>"
STRAY_BYTES = os.fsdecode(b"caf\xe9\x9b\xf8\x88\x80\x80\x80\xed\xa0\x80")

WAVE = {"type": "plane_wave", "direction": "+z", "polarization": "s"}
FLUX = {"type": "flux", "z": [0.25, 0.25]}
BOX = {"type": "box", "z": [0, 0.125], "material": "glass"}


def scene(**keys):
    """A quarter wave of glass, as YAML."""
    whole = {"length_unit": "um", "wavelength": 1, "domain": {"z": {"range": [-0.1, 0.3], "boundary": "pml"}},
             "grid": {"step": 0.0125}, "materials": {"glass": {"index": 2}}, "objects": [BOX], "sources": {"s": WAVE},
             "monitors": {"rt": {"type": "diffraction"}}, **keys}
    return "".join(json.dumps({key: value}, ensure_ascii=False)[1:-1] + "\n" for key, value in whole.items())


def obeyed(text):
    """The characters that a terminal or a viewer of logs would act on."""
    turns = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}
    return {c for c in text if c != "\n" and
            (unicodedata.category(c) in ("Cc", "Zl", "Zp") or unicodedata.bidirectional(c) in turns)}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.data, self.is_in_data = [], "", False
        self.feed(path.read_text(encoding="utf-8"))
        self.content = json.loads(self.data)["page"]

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.is_in_data = ("id", "report") in attrs

    def handle_data(self, data):
        self.data += data if self.is_in_data else ""


class TextTest(ProgramTest):
    def printed(self, *arguments, status=0, **options):
        """Both streams, which must be UTF-8 and safe to show."""
        done = subprocess.run([AFDFD, *arguments, "--threads", "1"], cwd=self.folder, capture_output=True, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        streams = done.stdout.decode("utf-8"), done.stderr.decode("utf-8")
        for text in streams:
            self.assertEqual(obeyed(text), set(), text)
            self.assertNotRegex(text, "(?m)^forged")
        return streams

    def table(self, name="table.csv"):
        with open(self.folder / name, encoding="utf-8", newline="") as file:
            heading, *lines = csv.reader(file, strict=True)
        self.assertEqual(len(set(heading)), len(heading), heading)
        self.assertEqual({len(line) for line in lines}, {len(heading)})
        return [dict(zip(heading, line)) for line in lines]

    def assert_netcdf_reads_all(self, name="scene.h5"):
        def read(group):
            for variable in group.variables.values():
                variable[...]
            for attribute in group.ncattrs():
                group.getncattr(attribute)
            for child in group.groups.values():
                read(child)

        with netCDF4.Dataset(self.folder / name) as file:
            read(file)


class Terminal(TextTest):
    def write_all_kinds(self):
        """With a fit, a warning and an expectation that quote what they were given."""
        folder = "in" + CONTROLS.replace("/", "") + STRAY_BYTES
        (self.folder / folder).mkdir()
        self.write("wavelength (um), n\n0.5, 2\n1.5, 2\n", f"{folder}/glass.csv")
        material = "m" + MARKUP + CONTROLS
        self.write(scene(title="t\0" + MARKUP + CONTROLS, method="fdtd", parameters={"a\u202e": 1, "b": 1},
                         sweep={"a\u202e": [1, 2]}, grid={"step": 0.1},
                         materials={material: {"index": {"file": "glass.csv"}}},
                         objects=[{**BOX, "z": [0, "0.1*b"], "material": material}], sources={"s" + MARKUP: WAVE},
                         monitors={"rt": {"type": "diffraction"}, "f" + MARKUP: FLUX},
                         expect=[{"name": "e\0" + MARKUP + CONTROLS, "value": "rt.R", "above": 2}]),
                   f"{folder}/scene.yaml")
        return f"{folder}/scene.yaml"

    def test_the_table_the_plan_and_the_warnings(self):
        path = self.write_all_kinds()
        table, log = self.printed(path, "--check", "-o", STRAY_BYTES + "\x1b.h5", status=1)
        self.assertRegex(table, r"FAIL +e\\x00<!--.*\\x1b\[2J\\r\\nforged line.*rt\.R")
        self.assertRegex(table, r"The fit to in\\x1b.*caf\\xe9.*é日")
        self.assertIn("wrote caf\\xe9", table)
        self.assertRegex(log, "warning: .*é日")
        self.assertIn("The fit to", self.printed(path, "--dry-run")[0])

    def test_json_and_junit_and_the_attributes(self):
        path = self.write_all_kinds()
        document, verdicts = self.printed(path, "--json", "--junit", "out.xml", "--set", "b=1\n+ 0.5", status=1)
        report = json.loads(document)
        self.assertIn("FAIL", verdicts)
        self.assertEqual(report["rows"][0]["source"], "s" + MARKUP)
        self.assertEqual(list(report["rows"][0]["monitors"]), ["rt", "f" + MARKUP])
        self.assertEqual(report["expectations"][0]["name"], "e\0" + MARKUP + CONTROLS)
        self.assertEqual(report["stats"]["fits"][0]["material"], "m" + MARKUP + CONTROLS)
        self.assertEqual(json.loads(self.printed(path, "--json", "--dry-run")[0])["rows"], [])

        suites = ElementTree.parse(self.folder / "out.xml").getroot()
        self.assertEqual([part.tag for part in suites.iter()], ["testsuites", "testsuite", "testcase", "failure"])
        self.assertRegex(suites.find(".//testcase").get("name"), "(?s)<script>]]>&amp;\"'.*é日.*\nforged line\n\t")

        self.assert_netcdf_reads_all()
        with h5py.File(self.folder / "scene.h5") as file:
            self.assertEqual(file.attrs["title"], "t\ufffd" + MARKUP + CONTROLS)
            self.assertEqual(list(file["monitors/f" + MARKUP]["source"].asstr()), ["s" + MARKUP])
            for name, count in dict(overrides=1, data_files=1, fits=1, warnings=len(report["warnings"])).items():
                self.assertEqual(len(file.attrs[name].encode("utf-8").splitlines()), count, name)

        # The scene is read again with its data file and the whole of its override.
        self.assertEqual(self.printed("scene.h5", "--report", "later.html", "--quiet")[1], "")
        faces = re.search(r'"dividers":(\[[^]]+])', Page(self.folder / "later.html").data)[1]
        np.testing.assert_allclose(sorted(json.loads(faces)), [0, 0.15], atol=1e-3)

    def test_errors(self):
        self.write(f"wavelength (um), n\n0.5, 2\n1, \x1b[2J{MARKUP}\n1.5, 2\n", "glass.csv")
        text = CONTROLS + MARKUP
        for keys, flags in [({text: 1}, []), ({"background": text}, []), ({"wavelength": text}, []),
                            ({"materials": {"glass": {"index": {"file": text}}}}, []),
                            ({"materials": {"glass": {"index": {"file": "glass.csv"}}}}, []),
                            ({}, ["--set", f"{text}{STRAY_BYTES}=1"]), ({}, ["--" + text]),
                            ({}, ["--pictures", "out", "--draw", text])]:
            self.write(scene(**keys))
            self.assertIn("\\x1b", self.printed("scene.yaml", *flags, status=2)[1])
        self.printed(STRAY_BYTES + CONTROLS, "--junit", "out.xml", status=2)
        self.assertIn("caf\\xe9", ElementTree.parse(self.folder / "out.xml").find(".//error").text)

    def test_csv_on_a_terminal(self):
        self.write(scene(sources={"s" + MARKUP: WAVE}))
        reader, terminal = pty.openpty()
        with os.fdopen(reader, "rb", buffering=0) as shown, os.fdopen(terminal, "wb") as screen:
            subprocess.run([AFDFD, "scene.yaml", "--csv", "-", "--quiet"], cwd=self.folder, stdout=screen, check=True)
            text = b""
            while text.count(b"\n") < 2:
                text += shown.read(4096)
        self.assertEqual(obeyed(text.decode("utf-8").replace("\r\n", "\n")), set())


class Csv(TextTest):
    def test_no_text_is_a_formula_and_numbers_stay_numbers(self):
        names = ["=1+1", "+z", "-2", "@a", " =1", "＝1", 'a,"b";=1', "s" + MARKUP]
        self.write(scene(parameters={"＝p": -1.5}, sources={name: WAVE for name in names},
                         monitors={name: FLUX for name in names}))
        piped = self.afdfd("scene.yaml", "--csv", "-", encoding="utf-8").stdout
        self.printed("scene.yaml", "--csv", "table.csv")
        rows = self.table()
        cells = ["'" + name for name in names[:6]] + names[6:]
        self.assertEqual([row["source"] for row in rows], cells)
        self.assertEqual([row["source"] for row in csv.DictReader(io.StringIO(piped))], cells)
        self.assertEqual(list(rows[0])[6:], [cell + ".power" for cell in cells])
        self.assertEqual(rows[0]["'＝p"], "-1.5")

    def test_columns_of_one_name_keep_their_own_values(self):
        self.write(scene(parameters={"source": 1, "source_": 2}, materials={"glass": {"index": "2-0.1j"}},
                         objects=[{**BOX, "name": "film"}],
                         monitors={"a": {"type": "absorption"}, "a.objects.film": FLUX},
                         expect=[{"value": "a.objects.film.power", "above": 0}]))
        report = json.loads(self.printed("scene.yaml", "--json", "--check", "--csv", "table.csv")[0])
        monitors, (row,) = report["rows"][0]["monitors"], self.table()
        absorbed, passed = monitors["a"]["objects"]["film"]["power"], monitors["a.objects.film"]["power"]
        self.assertGreater(passed, 2 * absorbed)
        self.assertEqual([row[name] for name in ("source", "source_", "source__")], ["s", "2", "1"])
        self.assertEqual([float(row["a.objects.film.power" + end]) for end in ("", "_")], [absorbed, passed])
        self.assertEqual(report["expectations"][0]["rows"][0]["value"], passed)


class Hdf5Names(TextTest):
    def test_odd_names_are_groups_of_their_own(self):
        names = ["..", " ", "source", "frequency", "x", "rt", "RT", "é", "e\u0301", "\\", "n" * 255]
        self.write(scene(monitors={name: FLUX for name in names}))
        self.printed("scene.yaml")
        self.assert_netcdf_reads_all()
        with h5py.File(self.folder / "scene.h5") as file:
            self.assertEqual(set(file["monitors"]), {*names, "fields"})
            for name in names:
                self.assertAlmostEqual(2 * 376.73 * file["monitors"][name]["power"][0, 0], 0.64, delta=0.01)

    def test_names_that_no_path_can_hold_are_refused_before_the_solve(self):
        long = "n" * 256
        for keys in [*({"monitors": {name: FLUX}} for name in ("", ".", "a/b", "../a", "a\0b", long)),
                     {"parameters": {long: 1}},
                     {"objects": [{**BOX, "name": long}], "monitors": {"a": {"type": "absorption"}}}]:
            self.write(scene(**keys))
            self.assertRegex(self.printed("scene.yaml", status=2)[1], r"^scene.yaml\S* error: .*name")
            self.assertEqual(self.files(), ["scene.yaml"])
        self.printed("scene.yaml", "--dry-run", status=2)
        self.printed("scene.yaml", "-o", "/dev/null")

    def test_parameters_with_our_names(self):
        self.write(scene(parameters={"a": 1, "point": "2*a"}, sweep=[{"a": 1}, {"a": 3}]))
        self.printed("scene.yaml")
        with h5py.File(self.folder / "scene.h5") as file:
            np.testing.assert_array_equal(file["parameters/point_"], [2, 6])

        self.write(scene(parameters={"order": 1}, sweep={"order": [1, 3]}, objects=[], grid={"step": 0.05},
                         monitors={"near": {"type": "fields"}, "loss": {"type": "absorption"}}))
        self.printed("scene.yaml", "--converge")
        self.assert_netcdf_reads_all()
        with h5py.File(self.folder / "scene.h5") as file:
            np.testing.assert_array_equal(file["order_"], [1, 3])


class Views(TextTest):
    def test_files_stay_in_their_folders_and_apart(self):
        monitors = ["..", "-rf", "near", "NEAR", "n" * 200 + "1", "n" * 200 + "2", "f" + MARKUP]
        title = "t\0" + MARKUP + CONTROLS + "\n# GHz Y MA R 1\n1 2 3"
        self.write(scene(title=title, sources={"s" + MARKUP: WAVE}, monitors={m: {"type": "fields"} for m in monitors}))
        self.printed("scene.yaml", "--vtk", "vtk", "--pictures", "png", "--draw", "Ey", "--report", "page.html",
                     "--touchstone", "out.s1p")
        self.assertEqual(self.files(), ["out.s1p", "page.html", "png", "scene.h5", "scene.yaml", "vtk"])
        pictures, series = list(self.folder.glob("png/*")), list(self.folder.glob("vtk/*.pvd"))
        for files in (pictures, series):
            self.assertEqual(len({path.name.lower() for path in files}), len(monitors))
            for path in files:
                self.assertRegex(path.name, r"(?a)^\w[\w.~-]*$")
        for path in pictures:
            with Image.open(path) as picture:
                picture.verify()

        named = set()
        for path in series:
            frame = (path.parent / ElementTree.parse(path).find(".//DataSet").get("file")).read_bytes()
            head = ElementTree.fromstring(frame.split(b"<AppendedData")[0] + b"</VTKFile>")
            named.add(bytes(int(code) % 256 for code in head.find(".//*[@Name='monitor']").text.split()[:-1]).decode())
        self.assertEqual(named, set(monitors))

        lines = (self.folder / "out.s1p").read_text(encoding="ascii").splitlines()
        options, values = (line for line in lines if not line.startswith("!"))
        self.assertEqual(options, "# Hz S RI R 50")
        self.assertAlmostEqual(float(values.split()[1]), -0.6, delta=0.01)

        page = Page(self.folder / "page.html")
        self.assertEqual(page.content["title"], title)
        self.write(scene())
        self.printed("scene.yaml", "--dry-run", "--report", "plain.html")
        self.assertEqual(page.tags, Page(self.folder / "plain.html").tags)

    def test_no_comment_passes_for_port_data(self):
        self.write(scene(title="Exported from HFSS ! Port Impedance 7 0", parameters={"Gamma": 2}))
        self.printed("scene.yaml", "--touchstone", "out.s1p")
        network = skrf.Network()
        with open(self.folder / "out.s1p", encoding="ascii") as file:
            network.read_touchstone(file)
        np.testing.assert_array_equal(network.z0, 50)

    def test_a_swept_parameter_is_not_taken_for_a_control_of_its_name(self):
        def drawn(name):
            self.write(scene(parameters={name: 1}, sweep={name: [1, 2]}))
            self.printed("scene.yaml", "--pictures", name, "--draw", "Ey", "--report", "page.html",
                         "--at", f"{name}=1", "--at", f"{name}=2")
            self.assertEqual(sorted(os.listdir(self.folder / name)), ["fields-1-Ey.png", "fields-2-Ey.png"])
            heading = Page(self.folder / "page.html").content["tables"][0][0]
            self.assertEqual(heading[1:], [f"{name} {value}, 1 µm, source s" for value in (1, 2)])
            # Only the captions differ.
            self.assertNotEqual(*(path.read_bytes() for path in (self.folder / name).iterdir()))

        for name in ("time", "part", "position", "frequency", "source"):
            drawn(name)

    def test_a_report_checks_a_monitor_with_a_dot_in_its_name(self):
        self.write(scene(monitors={"a": {"type": "fields"}, "a.b": {"type": "diffraction"}},
                         expect=[{"value": "a.b.R", "equals": 0.36, "within": 0.01}]))
        self.printed("scene.yaml", "--report", "page.html")
        self.assertIs(Page(self.folder / "page.html").content["expectations"][0]["passed"], True)

    def test_text_in_a_result_file(self):
        self.write(scene())
        self.printed("scene.yaml")
        with h5py.File(self.folder / "scene.h5", "r+") as file:
            for name in ("title", "warnings", "length_unit", "scene"):
                file.attrs.create(name, os.fsencode(STRAY_BYTES) + CONTROLS.encode(), dtype=h5py.string_dtype())
            file.move("monitors/fields", "monitors/..\x1b[2J\nforged")
        log = self.printed("scene.h5", "--report", "page.html", "--vtk", "vtk", "--pictures", "png")[1]
        self.assertIn("could not be read again", log)
        self.assertTrue(Page(self.folder / "page.html").content["title"].endswith(CONTROLS))
        self.assertEqual(self.files(), ["page.html", "png", "scene.h5", "scene.yaml", "vtk"])


class Commands(TextTest):
    def test_a_scene_runs_none(self):
        shell = "$(touch marker)`touch marker`;touch marker|touch marker"
        scratch = self.folder / shell
        scratch.mkdir()
        self.write(scene(title=shell, sources={shell: WAVE}, monitors={shell: {"type": "fields"}}), shell + ".yaml")
        self.printed(shell + ".yaml", "-o", "/dev/null", "--vtk", shell + " vtk", env={**os.environ, "TMPDIR": scratch})
        for name in ("|touch marker", "touch marker|", shell + ".csv"):
            self.write(scene(materials={"glass": {"index": {"file": name}}}))
            self.printed("scene.yaml", status=2)
        self.write(scene() + "title: !!python/object/apply:os.system [touch marker]\n")
        self.printed("scene.yaml", status=2)
        self.write(scene(wavelength="system('touch marker')"))
        self.printed("scene.yaml", status=2)
        self.assertEqual(list(self.folder.rglob("marker")), [])

    def test_a_result_file_cannot_draw_on_other_files(self):
        self.write(scene())
        self.printed("scene.yaml", "-o", "other.h5")
        (self.folder / "private").write_bytes(np.float64(0.123).tobytes())

        def link(group):
            group["R"] = h5py.ExternalLink("other.h5", "monitors/rt/T")

        def raw(group):
            group.create_dataset("R", (1, 1), float, external=[("private", 0, 8)])

        def virtual(group):
            layout = h5py.VirtualLayout((1, 1), float)
            layout[:] = h5py.VirtualSource("other.h5", "monitors/rt/T", (1, 1))
            group.create_virtual_dataset("R", layout)

        for replace in (link, raw, virtual):
            (self.folder / "scene.h5").write_bytes((self.folder / "other.h5").read_bytes())
            with h5py.File(self.folder / "scene.h5", "r+") as file:
                del file["monitors/rt/R"]
                replace(file["monitors/rt"])
            self.assertIn("links to other files", self.printed("scene.h5", "--report", "page.html", status=2)[1])


if __name__ == "__main__":
    unittest.main()
