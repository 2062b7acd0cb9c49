"""Runs every code block of the README and the docs, so a new one is covered as soon as it is written.

A bare fence must be what the block above it prints. manual_settings.py has the exceptions.
"""

import json
import re
import shlex
import unittest

from harness import ROOT, ProgramTest
from manual_pages import PAGES, first_line_not_printed
from manual_reader import ReaderTest
from manual_settings import NOT_RUN, PREPARATIONS, SURROUNDINGS, WARNINGS

# These follow their page too, and go on to check what it achieves.
TESTED_APART = {"sweeps.md": "test_sweep_manual.py", "tutorial.md": "test_tutorial.py"}


class Blocks(ReaderTest):
    def test_the_scene_from_meep_gives_what_meep_tends_to(self):
        self.follow("meep.md")
        rows = json.loads(self.afdfd("ridges.yaml", "--json").stdout)["rows"]
        table = re.findall(r"^\| 1\.\d \|.*\| ([\d.]+), ([\d.]+) \|$", PAGES["meep.md"].prose, re.M)
        for row, (reflected, transmitted) in zip(rows, table, strict=True):
            self.assertAlmostEqual(row["monitors"]["rt"]["R"], float(reflected), delta=1e-3)
            self.assertAlmostEqual(row["monitors"]["rt"]["T"], float(transmitted), delta=1e-3)


def add_test_of(page):
    def test(self):
        self.follow(page)
    setattr(Blocks, "test_" + re.sub(r"\W", "_", page), test)


for name in PAGES.keys() - TESTED_APART.keys():
    add_test_of(name)


class Prose(ProgramTest):
    def test_the_commands_in_the_table_of_validation_are_accepted(self):
        commands = {span for span in PAGES["validation.md"].spans if re.match(r"\S+\.yaml", span)}
        self.assertTrue(commands)
        for command in commands:
            scene, *flags = shlex.split(command.replace(" --check", ""))
            self.afdfd(ROOT / "scenes" / scene, *flags, "--dry-run")

    def test_the_files_of_the_repository_that_are_named_exist(self):
        for page in PAGES.values():
            for span in page.spans:
                if path := re.match(r"(scenes|scripts|tests|src|include|cmake)/[\w./-]*(?= |$)", span):
                    self.assertTrue((ROOT / path[0]).exists(), f"{page.name}: {span}")

    def test_links_lead_somewhere(self):
        anchors = {page.path: page.anchors() for page in PAGES.values()}
        broken = [f"{page.name}: {path.name}#{anchor}" for page in PAGES.values() for path, anchor in page.links()
                  if not path.exists() or (anchor and anchor not in anchors.get(path, ()))]
        self.assertEqual(broken, [])


class Bookkeeping(unittest.TestCase):
    def test_each_entry_names_one_block(self):
        for page, words in [*NOT_RUN, *SURROUNDINGS]:
            self.assertEqual(sum(words in block.text for block in PAGES[page].blocks), 1, (page, words))
        self.assertLessEqual(PREPARATIONS.keys() | WARNINGS.keys(), PAGES.keys())

    def test_what_is_said_to_cover_a_block_exists(self):
        for reason in NOT_RUN.values():
            for name in re.findall(r"test_\w+\.py|scripts/[\w-]+", reason):
                self.assertTrue((ROOT / name).exists() or (ROOT / "tests/program" / name).exists(), reason)
        for page, test in TESTED_APART.items():
            self.assertIn(f'self.follow("{page}")', (ROOT / "tests/program" / test).read_text("utf-8"))

    def test_printed_text_may_be_rounded_or_cut_but_not_changed(self):
        printed = "source  R\ns       0.0223624  4e-09\np       2.49447e+10\n12 cells in 0.3 s\n"
        for shown in ("s 0.0224 0.0000", "source R\np 2.4945e+10", "12 cells in ... s"):
            self.assertIsNone(first_line_not_printed(shown, printed))
        for shown in ("s 0.0226 0.0000", "s 0.0224", "p 2.4945e+10\nsource R", "13 cells in ... s", "source T"):
            self.assertIsNotNone(first_line_not_printed(shown, printed))


if __name__ == "__main__":
    unittest.main()
