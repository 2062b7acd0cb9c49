"""Installs into temporary folders, and uses what is there. scripts/check-install has the slow and intrusive checks."""

import gzip
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import AFDFD, ROOT, ProgramTest

BUILD = Path(AFDFD).resolve().parent
HEADERS = sorted(path.relative_to(ROOT / "include").as_posix() for path in (ROOT / "include").rglob("*.hpp"))


def execute(*command, cwd, status=0, **environment):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, env=os.environ | environment)
    assert done.returncode == status, f"{command} gave {done.returncode}:\n{done.stdout}{done.stderr}"
    return done.stdout + done.stderr if status else done.stdout


def class_folder(cls):
    folder = tempfile.TemporaryDirectory()
    cls.addClassCleanup(folder.cleanup)
    return Path(folder.name)


class InstalledTree(ProgramTest):
    @classmethod
    def setUpClass(cls):
        folder = class_folder(cls)
        for component in "program", "library", "mpi":  # all at once would replace a real install's manifest
            execute("cmake", "--install", BUILD, "--prefix", "/first", "--component", component, cwd=folder,
                    DESTDIR=str(folder / "staged"))
        cls.prefix = (folder / "staged/first").rename(folder / "moved elsewhere")
        cls.program = cls.prefix / "bin/afdfd"

    def configure(self, source, *options, status=0):
        return execute("cmake", "-S", source, "-B", "build", f"-DCMAKE_PREFIX_PATH={self.prefix}", *options,
                       cwd=self.folder, status=status)

    def test_the_manuals_short_program_links_the_library_and_finds_fresnels_reflectances(self):
        page = (self.prefix / "share/doc/afdfd/docs/library.md").read_text()
        for name, text in re.findall(r"^```(?:cpp|cmake)\n\S+ (\S+)\n(.*?)^```", page, re.M | re.S):
            self.write(text, name)
        self.configure(".")
        self.assertIn(f"afdfd_DIR:PATH={self.prefix}", (self.folder / "build/CMakeCache.txt").read_text())
        self.assertLessEqual(len((self.folder / "main.cpp").read_text().splitlines()), 20)
        execute("cmake", "--build", "build", cwd=self.folder)
        found = dict(line.split() for line in execute("build/reflectance", cwd=self.folder).splitlines())
        for source, index in ("ordinary", 1.658), ("extraordinary", 1.486):
            self.assertAlmostEqual(float(found[source]), ((index - 1) / (index + 1))**2, delta=1e-4)
            self.assertIn(f"\n{source} {float(found[source]):.4f}\n", page)

    def test_the_package_names_all_missing_libraries(self):
        said = self.configure(self.prefix / "share/afdfd/examples/library", "-DCMAKE_DISABLE_FIND_PACKAGE_HDF5=ON",
                              "-DUMFPACK_LIBRARY=OFF", status=1)
        self.assertIn("these libraries: HDF5, SuiteSparse", " ".join(said.split()))

    def test_the_package_holds_no_path_of_this_machine(self):
        files = list(self.prefix.glob("lib*/**/cmake/afdfd/*"))
        self.assertIn("afdfdTargets.cmake", [file.name for file in files])
        for file in files:
            for path in str(ROOT), str(BUILD), "/usr/", "/first":
                self.assertNotIn(path, file.read_text(), file.name)

    def test_the_headers_need_only_each_other_and_eigen_and_are_documented(self):
        include = self.prefix / "include"
        self.assertEqual(sorted(path.relative_to(include).as_posix() for path in include.rglob("*.*")), HEADERS)
        for header in HEADERS:
            for name in re.findall(r'#include [<"](.*)[>"]', (include / header).read_text()):
                self.assertTrue(name in HEADERS or re.fullmatch(r"(Eigen/)?\w+", name), f"{header} includes {name}")
        page = (self.prefix / "share/doc/afdfd/docs/library.md").read_text()
        self.assertEqual(sorted("afdfd/" + name for name in re.findall(r"^\| `(\S+\.hpp)`", page, re.M)), HEADERS)
        self.assertIn((ROOT / "examples/library/main.cpp").read_text(), page)

    def test_the_schema_man_page_and_completions_are_the_programs_own(self):
        for file, flags in {"afdfd/scene.schema.json": "--schema", "man/man1/afdfd.1": "--man",
                            "bash-completion/completions/afdfd": "--completion bash",
                            "zsh/site-functions/_afdfd": "--completion zsh",
                            "fish/vendor_completions.d/afdfd.fish": "--completion fish"}.items():
            self.assertEqual((self.prefix / "share" / file).read_text(),
                             execute(self.program, *flags.split(), cwd=self.folder), file)

    def test_an_installed_scene_finds_its_material_files(self):
        scene = self.prefix / "share/afdfd/scenes/calcite-walk-off.yaml"
        self.assertIn("materials/calcite-o.yml", scene.read_text())
        execute(self.program, scene, "--dry-run", cwd=self.folder)

    @unittest.skipUnless(shutil.which("readelf"), "needs readelf")
    def test_no_library_is_sought_in_the_current_folder(self):
        for program in AFDFD, self.program:
            for search_path in re.findall(r"PATH.*\[(.*)\]", execute("readelf", "-d", program, cwd=self.folder)):
                self.assertTrue(all(entry.startswith(("/", "$")) for entry in search_path.split(":")), search_path)

    def check_scenes(self, *arguments, status):
        return execute(self.prefix / "share/afdfd/examples/ci/check-scenes", *arguments, cwd=self.folder, status=status,
                       PATH=f"{self.program.parent}:{os.environ['PATH']}")

    def is_failure(self, name):
        report = ElementTree.parse(self.folder / "out" / name)
        return report.find(".//failure") is not None or report.find(".//error") is not None

    def test_the_ci_script_checks_every_scene_and_gives_the_worst_status(self):
        scene = (ROOT / "scenes/fresnel.yaml").read_text()
        for folder, loss in ("a b", 0), ("bad", 0.5):
            (self.folder / folder).mkdir()
            self.write(f"{scene}expect: [{{value: rt.A, equals: {loss}, within: 1e-4}}]", f"{folder}/glass.yaml")
        self.check_scenes("out", "./a b/glass.yaml", status=0)
        self.check_scenes("out", "bad/glass.yaml", "a b/glass.yaml", status=1)
        self.assertEqual([self.is_failure(f"{name}-glass.xml") for name in ("bad", "a b")], [True, False])
        for name in "bad", "a b":
            self.assertIn("Air to glass", (self.folder / f"out/{name}-glass.html").read_text())

        self.write("wavelength: [", "a b/glass.yaml")
        self.check_scenes("out", "a b/glass.yaml", "bad/glass.yaml", status=2)
        self.assertTrue(self.is_failure("a b-glass.xml"))
        self.assertFalse((self.folder / "out/a b-glass.html").exists(), "the earlier run's report is left")

    def test_the_ci_script_does_not_pass_with_no_scenes(self):
        self.assertIn("usage", self.check_scenes("out", status=2))
        self.assertIn("scenes/*.yaml", self.check_scenes("out", "scenes/*.yaml", status=2))


class Subproject(ProgramTest):
    def configure(self, *options):
        """Returns the compiler's command for each source, by its name."""
        self.write(f"""cmake_minimum_required(VERSION 3.22)
                       project(parent LANGUAGES CXX)
                       enable_testing()
                       add_subdirectory("{ROOT}" afdfd)
                       add_executable(parent parent.cpp)
                       target_link_libraries(parent PRIVATE afdfd::afdfd)""", "CMakeLists.txt")
        self.write("int main() {}", "parent.cpp")
        self.said = execute("cmake", "-B", "build", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", "-DCMAKE_UNITY_BUILD=OFF",
                            *options, cwd=self.folder, CXXFLAGS="", CMAKE_BUILD_TYPE="")
        commands = json.loads((self.folder / "build/compile_commands.json").read_text())
        return {Path(entry["file"]).name: entry["command"].split() for entry in commands}

    def test_it_is_optimised_and_forces_nothing_on_its_parent(self):
        commands = self.configure()
        self.assertIn("-O3", commands["run.cpp"])
        self.assertIn("-O3", commands["main.cpp"])
        self.assertFalse({"-O3", "-DNDEBUG", "-Wall"} & set(commands["parent.cpp"]))
        self.assertIn("Total Tests: 0", execute("ctest", "--test-dir", "build", "-N", cwd=self.folder))
        execute("cmake", "--install", "build", "--prefix", "prefix", cwd=self.folder)
        self.assertFalse((self.folder / "prefix").exists())
        self.assertNotIn("-O3", self.configure("-DCMAKE_BUILD_TYPE=Debug")["run.cpp"])

        for lack, name in (("-DCAIRO_LIBRARY=OFF", "Cairo"), ("-DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON", "CLI11")):
            commands = self.configure(lack)
            self.assertRegex(self.said, f"library alone.*{name}")
            self.assertEqual({"run.cpp", "main.cpp"} & commands.keys(), {"run.cpp"})


@unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs Debian's tools")
class DebianPackages(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.packages = class_folder(cls)
        execute("cpack", "--config", BUILD / "CPackConfig.cmake", cwd=cls.packages)
        for package in cls.packages.glob("*.deb"):
            execute("dpkg-deb", "--extract", package, package.name.split("_")[0], cwd=cls.packages)

    def field(self, package, name):
        file, = self.packages.glob(f"{package}_*.deb")
        return execute("dpkg-deb", "--field", file, name, cwd=self.folder).strip()

    def depends(self, package):
        return {need.split()[0] for need in re.split("[,|]", self.field(package, "Depends"))}

    def owners(self, path):
        """The installed packages that hold a file, by whichever name."""
        names = {path, os.path.realpath(path), re.sub("^/lib", "/usr/lib", path)}
        found = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True).stdout
        return set(re.findall(r"^([^:\s]+):", found, re.M))

    def test_the_unpacked_program_solves_the_filter(self):
        usr = self.packages / "afdfd/usr"
        solved = json.loads(execute(usr / "bin/afdfd", usr / "share/afdfd/scenes/gmr.yaml", "--check", "--json",
                                    cwd=self.folder))
        self.assertEqual([verdict["passed"] for verdict in solved["expectations"]], [True] * 5)

    def test_the_program_depends_on_all_that_it_loads_and_not_on_mpi(self):
        program = self.packages / "afdfd/usr/bin/afdfd"
        loaded = dict(re.findall(r"(\S+) => (\S+)", execute("ldd", program, cwd=self.folder)))
        dynamic = execute("readelf", "-d", program, cwd=self.folder)
        depends = self.depends("afdfd")
        for library in set(re.findall(r"NEEDED.*\[(.*)\]", dynamic)) & loaded.keys():
            if not library.startswith("libopenblas"):  # one of several packages provides it
                self.assertTrue(self.owners(loaded[library]) & depends, library)
        self.assertLessEqual({"libopenblas0", "fonts-dejavu-core"}, depends)
        self.assertNotRegex(" ".join([*depends, *loaded]), r"openmpi|mpich|libmpi\.|mpi-default|-dev\b")
        self.assertNotIn("PATH", dynamic)

    def test_the_other_packages_depend_on_the_same_version(self):
        version = self.field("afdfd", "Version")
        self.assertEqual(self.afdfd("--version").stdout.split()[1], version)
        self.assertIn(f"afdfd (= {version})", self.field("libafdfd-dev", "Depends"))
        self.assertTrue(list(self.packages.glob("libafdfd-dev/usr/lib/**/cmake/afdfd/afdfdConfig.cmake")))
        self.assertEqual(os.listdir(self.packages / "afdfd/usr/bin"), ["afdfd"])
        if (self.packages / "afdfd-mpi").exists():
            self.assertIn(f"afdfd (= {version})", self.field("afdfd-mpi", "Depends"))
            self.assertEqual(os.listdir(self.packages / "afdfd-mpi/usr/bin"), ["afdfd-mpi"])

    def test_the_files_are_where_debian_looks_for_them(self):
        share = self.packages / "afdfd/usr/share"
        self.assertEqual(gzip.decompress((share / "man/man1/afdfd.1.gz").read_bytes()).decode(),
                         self.afdfd("--man").stdout)
        self.assertTrue((share / "zsh/vendor-completions/_afdfd").is_file())

    def test_each_licence_that_the_copyright_file_names_has_its_text(self):
        for package in "afdfd", "libafdfd-dev":
            text = (self.packages / package / "usr/share/doc" / package / "copyright").read_text()
            paragraphs = [dict(re.findall(r"^(\S+): (.*(?:\n .*)*)", part, re.M)) for part in text.split("\n\n")]
            named = {name for part in paragraphs if "Files" in part for name in part["License"].split(" and ")}
            texts = dict(part["License"].split("\n", 1) for part in paragraphs if part.keys() == {"License"})
            self.assertEqual(named, texts.keys())
            self.assertEqual(paragraphs[0]["License"], "GPL-2+")
            for name in "Expat", "BSD-2-clause", "BSD-3-clause", "BSL-1.0":
                self.assertRegex(texts[name], r"(?s)AS IS.*(SOFTWARE|DAMAGE)\.")
            for name in "UMFPACK", "CeCILL-C", "Eigen", "CLI11", "nlohmann", "Boost", "Highway", "Plotly, Inc.":
                self.assertIn(name, text)


if __name__ == "__main__":
    unittest.main()
