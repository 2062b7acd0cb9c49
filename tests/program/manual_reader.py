"""Follows a page of the manual as its reader would: block by block, in one folder that is empty at first."""

import contextlib
import io
import json
import os
import re
import subprocess
import textwrap
import warnings
from pathlib import Path
from unittest import mock

from harness import AFDFD, ProgramTest
from manual_pages import PAGES, first_line_not_printed
from manual_settings import BASE_SCENE, NOT_RUN, PREPARATIONS, SURROUNDINGS, WARNINGS

SCENE_KEYS = set("format title length_unit convention parameters sweep frequency wavelength domain grid materials "
                 "background objects sources monitors expect method time".split())
MOST_CELLS_TO_SOLVE = 50_000


def sections(text):
    """The text of each top-level key. No YAML library reads it, so that afdfd gets it as the page has it."""
    return {found[1]: found[0] for found in re.finditer(r"^(\w+):.*\n(?:(?!\w).*\n)*", text, re.M)}


def merged(*texts):
    """A later key replaces an earlier one, and a wavelength a frequency."""
    return "".join({key.replace("wavelength", "frequency"): section
                    for text in texts for key, section in sections(text).items()}.values())


def under_its_key(part):
    """A page may show an object, source, monitor or material on its own."""
    if sections(part) and sections(part).keys() <= SCENE_KEYS:
        return part
    key = ("objects" if part.startswith("- ") else
           "sources" if re.search("type: (plane_wave|gaussian_beam|(magnetic_)?dipole)", part) else
           "monitors" if re.match(r"\w+: {type:", part) else "materials")
    return f"{key}:\n{textwrap.indent(part, '  ')}"


def objects_of_materials(part):
    """A material is evaluated only where there is some of it."""
    names = re.findall(r"^  (\w+):", sections(part).get("materials", ""), re.M)
    boxes = [f"{{type: box, x: [-0.2, 0.2], z: [{n}/10, {n + 1}/10], material: {name}}}"
             for n, name in enumerate(names)]
    return f"objects: [{', '.join(boxes)}]\n" if boxes else ""


def completed(block):
    part = under_its_key(block.text)
    return merged(BASE_SCENE, objects_of_materials(part), entry_for(block, SURROUNDINGS) or "", part)


def entry_for(block, table):
    return next((entry for (page, words), entry in table.items() if page == block.page and words in block.text), None)


class ReaderTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.printed = ""
        self.python_names = {"__name__": "__main__"}
        path = os.pathsep.join([str(self.folder / "bin"), str(Path(AFDFD).parent), os.environ["PATH"]])
        environment = mock.patch.dict(os.environ, PATH=path, HOME=str(self.folder), MPLBACKEND="Agg")
        environment.start()
        self.addCleanup(environment.stop)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)

    def follow(self, page):
        """Gives what each block printed."""
        PREPARATIONS.get(page, lambda reader: None)(self)
        printed = {block: self.follow_block(block) for block in PAGES[page].blocks if not entry_for(block, NOT_RUN)}
        self.assertTrue(WARNINGS.get(page, "") in "".join(printed.values()), f"{page}: its entry in WARNINGS is stale")
        return printed

    def follow_block(self, block):
        actions = {"yaml": self.take_scene, "sh": self.run_shell, "python": self.run_python, "matlab": self.run_octave,
                   "json": lambda block: json.loads(block.text), "printed": self.compare}
        if block.file and block.language != "printed":
            self.save(block)
        elif block.language in actions:
            actions[block.language](block)
        else:
            self.fail(f"{block}: nothing runs this {block.language} block; fence it, or add it to NOT_RUN")
        return self.printed

    def save(self, block):
        """A command further down must use it, so it is not run here."""
        path = self.folder / block.file
        path.parent.mkdir(parents=True, exist_ok=True)
        text = merged(path.read_text("utf-8"), block.text) if block.edits_file else block.text
        path.write_text(text, "utf-8")
        later = [other for other in PAGES[block.page].blocks if other.line > block.line and not other.edits_file]
        is_used = any(path.name in other.text and not entry_for(other, NOT_RUN) for other in later)
        self.assertTrue(is_used, f"{block}: no later block uses {block.file}")

    def take_scene(self, block):
        is_whole = {"domain", "sources"} <= sections(block.text).keys()
        scene = block.text if is_whole else completed(block)
        self.write(scene, "shown.yaml")
        report = json.loads(self.execute(block, AFDFD, "shown.yaml", "--json", "--dry-run").stdout)
        if report["stats"]["cells"] <= MOST_CELLS_TO_SOLVE:
            check = ["--check"] if "expect" in sections(scene) else []
            report = json.loads(self.execute(block, AFDFD, "shown.yaml", "--json", *check).stdout)
        if is_whole:
            self.assertEqual(report["warnings"], [], str(block))
            self.save_for_next_command(block)

    def save_for_next_command(self, block):
        """A scene with no name of its own gets the first new one in the block below."""
        below = next((other.text for other in PAGES[block.page].blocks if other.line > block.line), "")
        for name in re.findall(r"afdfd ([\w-]+\.yaml)", below)[:1]:
            if not (self.folder / name).exists():
                self.write(block.text, name)

    def run_shell(self, block):
        done = self.execute(block, "bash", "-e", "-o", "pipefail", "-c", block.text)
        for warning in re.findall("^warning: .*", done.stderr, re.M):
            self.assertTrue(block.page in WARNINGS and WARNINGS[block.page] in warning, f"{block}: {warning}")

    def run_octave(self, block):
        self.execute(block, "octave-cli", "--quiet", "--no-history", "--norc", "--eval", block.text)

    def run_python(self, block):
        """A page is one session, so a block may use the names of those above it."""
        with contextlib.redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the libraries' own, which unittest turns on
            exec(compile("\n" * block.line + block.text, PAGES[block.page].path, "exec"), self.python_names)
        self.printed = printed.getvalue()

    def compare(self, block):
        line = first_line_not_printed(block.text, self.printed)
        self.assertIsNone(line, f"{block}: the block above does not print this, but:\n{self.printed}")

    def execute(self, place, *command):
        done = subprocess.run(command, cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, f"{place}:\n{done.stdout[-2000:]}{done.stderr}")
        self.printed = done.stderr + done.stdout
        return done
