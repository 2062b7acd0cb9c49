"""What the program says about itself: help, version, examples, the man page and completion."""

import os
import re
import shlex
import subprocess
import unittest
from pathlib import Path

from harness import AFDFD, ROOT, ProgramTest

SCENES = ROOT / "scenes"


class AboutItself(ProgramTest):
    def flags(self):
        return set(re.findall(r"(?m)^  (?:-\w, )?(--[a-z-]+)", self.afdfd("--help").stdout))

    def tool(self, *command, **options):
        """With afdfd on the PATH."""
        path = f"{Path(AFDFD).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True,
                              env={**os.environ, "PATH": path}, **options)
        self.assertEqual((done.returncode, done.stderr), (0, ""), done.stdout)
        return done.stdout


class Help(AboutItself):
    def test_it_fits_a_terminal_and_outranks_other_flags(self):
        text = self.afdfd("--help").stdout
        self.assertLessEqual(max(map(len, text.splitlines())), 80)
        self.assertEqual(self.afdfd("absent.yaml", "--json", "-h").stdout, text)
        self.assertGreaterEqual(self.flags(), {"--output", "--set", "--report", "--draw", "--schema", "--help"})

    def test_its_examples_run(self):
        examples = self.afdfd("--help").stdout.split("\nExamples:\n")[1]
        commands = re.findall("(?m)^  (afdfd .*)", examples)
        self.assertGreater(len(commands), 5)
        for command in commands:
            # Other tests solve the filter in full, and on its own grid.
            if "--check" in command or "--set" in command:
                command += " --dry-run"
            done = subprocess.run(["bash", "-o", "pipefail", "-c", command.replace("afdfd ", shlex.quote(AFDFD) + " ")],
                                  cwd=self.folder, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, command + done.stderr)
            scene = (self.folder / "gmr.yaml").read_text("utf-8")
            self.write(re.sub("(?m)^grid: .*", "grid: {step: 0.3}", scene), "gmr.yaml")

    def test_the_version_names_what_is_in_use(self):
        first, *others = self.afdfd("--version").stdout.splitlines()
        facts = dict(line.split(": ", 1) for line in others)
        self.assertRegex(first, r"^afdfd \d+\.\d+\.\d+$")
        self.assertRegex(facts["solvers"], "^umfpack, (mumps, )?iterative$")
        self.assertTrue(facts["BLAS"])
        self.assertEqual(facts["instruction set"], facts["kernels"].split(", ")[0])
        self.assertRegex(facts["built with"], r"^UMFPACK \d+\.\d+\.\d+(, MUMPS \d+\.\d+\.\d+)?$")
        self.assertEqual("MUMPS" in facts["built with"], "mumps" in facts["solvers"])

    def test_a_full_disk_is_an_error_and_a_reader_that_leaves_is_not(self):
        with open("/dev/full", "w") as full:
            self.assertEqual(subprocess.run([AFDFD, "--schema"], stdout=full, stderr=subprocess.DEVNULL).returncode, 3)
        self.assertEqual(self.tool("bash", "-o", "pipefail", "-c", "afdfd --schema | head -c 1"), "{")

    def test_the_man_page_is_clean_roff_with_every_flag(self):
        page = self.afdfd("--man").stdout
        self.assertEqual(self.tool("mandoc", "-T", "lint", input=page), "")
        shown = re.sub(".\b", "", self.tool("mandoc", "-T", "utf8", input=page))
        self.assertEqual(set(re.findall(r"(?m)^ {7}(?:-\w, )?(--[a-z-]+)", shown.split("OPTIONS")[1])), self.flags())
        self.assertIn("NO_COLOR", shown)


class Examples(AboutItself):
    def test_the_list_has_each_scene_with_its_title(self):
        listed = dict(line.split(maxsplit=1) for line in self.afdfd("--examples").stdout.splitlines())
        self.assertEqual(listed, {str(path.relative_to(SCENES).with_suffix("")):
                                  re.search("(?m)^title: (.*)", path.read_text("utf-8"))[1]
                                  for path in SCENES.rglob("*.yaml")})

    def test_each_is_written_with_all_that_it_needs(self):
        for path in SCENES.rglob("*.yaml"):
            with self.subTest(path.name):
                name = path.relative_to(SCENES).with_suffix("")
                written = self.afdfd("--example", name, "--into", path.stem).stdout.splitlines()
                self.assertEqual((self.folder / written[0]).read_bytes(), path.read_bytes())
                if "file:" in path.read_text("utf-8"):
                    self.afdfd(written[0], "--dry-run")

    def test_a_printed_one_runs_or_says_what_it_needs(self):
        done = self.afdfd("--example", "fresnel")
        self.assertEqual(done.stderr, "")
        self.afdfd("-", input=done.stdout)

        done = self.afdfd("--example", "calcite-walk-off")
        self.assertIn("materials/calcite-e.yml", done.stderr)
        self.write(done.stdout, "calcite-walk-off.yaml")
        self.afdfd(*done.stderr.split("run afdfd")[1].split())
        self.afdfd("calcite-walk-off.yaml", "--dry-run")
        self.assertEqual(self.afdfd("--example", "materials/gold.yml").stdout,
                         (SCENES / "materials/gold.yml").read_text("utf-8"))

    def test_nothing_is_replaced(self):
        (self.folder / "materials").mkdir()
        self.write("mine", "materials/calcite-o.yml")
        done = self.afdfd("--example", "calcite-walk-off", "--into", ".", status=2)
        self.assertIn("calcite-o.yml exists", done.stderr)
        self.assertEqual([path.read_text() for path in self.folder.rglob("*.y*")], ["mine"])

    def test_a_wrong_request_gets_advice(self):
        for arguments, message in ((("--example", "fresnell"), "did you mean 'fresnel'?"),
                                   (("--example", "slit"), "validation/slit"),
                                   (("--example", "teapot"), "--examples lists"),
                                   (("--example", "gmr", "--into", ""), "--into needs"),
                                   (("--example", "gmr", "--json"), "cannot go with --json"),
                                   (("--into", "."), "needs --example"),
                                   (("--completion", "powershell"), "bash, zsh or fish")):
            with self.subTest(arguments):
                done = self.afdfd(*arguments, status=2)
                self.assertIn(message, done.stderr)
                self.assertEqual(done.stdout, "")


class Completion(AboutItself):
    def setUp(self):
        super().setUp()
        self.write(self.afdfd("--completion", "bash").stdout, "script")
        (self.folder / "out").mkdir()
        for name in ("my scene.yaml", "old.h5", "page.html", "notes.txt"):
            self.write("", name)

    def offered(self, *words):
        """As bash splits a line, with the cursor in the last word."""
        call = 'source ./script; COMP_WORDS=("$0" "$@"); COMP_CWORD=$#\n' \
               'read -r _ _ function _ < <(complete -p afdfd); "$function"\n' \
               'for word in "${COMPREPLY[@]}"; do echo "$word"; done'
        return set(self.tool("bash", "-c", call, "afdfd", *words).splitlines())

    def test_bash_offers_what_fits(self):
        for words, wanted in ((("--",), self.flags()),
                              (("--ex",), {"--example", "--examples"}),
                              (("",), {"my scene.yaml", "old.h5", "out"}),
                              (("--json", "m"), {"my scene.yaml"}),
                              (("--method", ""), {"fdfd", "fdtd"}),
                              (("--method", "="), {"fdfd", "fdtd"}),
                              (("--solver", "=", "m"), {"mumps"}),
                              (("--kernel", "ref"), {"reference"}),
                              (("--example", "cloak"), {"cloak", "cloak-free-space"}),
                              (("--report", ""), {"page.html", "out"}),
                              (("-o", ""), {"old.h5", "out"}),
                              (("--vtk", ""), {"out"}),
                              (("--at", "s"), {"source="}),
                              (("--at", "source", "="), set()),
                              (("--threads", ""), set())):
            with self.subTest(words):
                self.assertEqual(self.offered(*words), wanted)

    def test_the_keywords_offered_are_those_that_the_program_takes(self):
        self.write(self.afdfd("--example", "fresnel").stdout)
        for flag, *others in (["--method"], ["--solver"], ["--precision"], ["--kernel", "--method", "fdtd"]):
            with self.subTest(flag):
                message = self.afdfd("scene.yaml", *others, flag, "qqqqqqqq", status=2).stderr
                known = re.split(", | or ", message.split("expected ")[1].strip())
                self.assertEqual(set(known), self.offered(flag, ""))

    def test_zsh_and_fish_read_their_scripts(self):
        self.write(self.afdfd("--completion", "zsh").stdout, "script")
        stubs = 'compdef() { :; }; _arguments() { print -l -- "$@"; }'  # the real ones need a terminal
        specifications = self.tool("zsh", "-fc", stubs + "; source ./script; _afdfd")
        self.assertEqual(set(re.findall(r"(?m)^(?:\*|\(.*?\))?(--[a-z-]+)=?\[", specifications)), self.flags())

        self.write(self.afdfd("--completion", "fish").stdout, "script")
        for line, wanted in (("--", self.flags()), ("", {"my scene.yaml", "old.h5", "out/"}), ("--vtk ", {"out/"}),
                             ("--method ", {"fdfd", "fdtd"}), ("--kernel ref", {"reference"})):
            with self.subTest(line):
                found = self.tool("fish", "--no-config", "-c", f"source ./script; complete -C 'afdfd {line}'")
                self.assertEqual({row.split("\t")[0] for row in found.splitlines()}, wanted)


if __name__ == "__main__":
    unittest.main()
