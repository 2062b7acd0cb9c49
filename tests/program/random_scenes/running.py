"""Runs the program on a scene, and reads its results as arrays in natural units."""

import json
import math
import re
import resource
import signal
import subprocess
from collections import Counter
from itertools import combinations

import h5py
import numpy as np

from .changes import METRES, leaves
from .scenes import IMPEDANCE

LIGHT_SPEED = 299792458
MOST_CELLS = 14000
MOST_SECONDS = 30  # of processor time
COMPLEX_RESULTS = {"E", "H", "E_theta", "E_phi", "jones", "amplitude"}
# Angles and ratios that are arbitrary where there is no field.
ILL_DEFINED = {"psi", "delta", "peak_theta", "peak_phi", "directivity", "peak_directivity", "theta", "phi"}
# What a valid scene may still be told. Any other error is a fault.
FAIR_REFUSALS = re.compile("this dipole radiates nothing|stalled at a residual|have not settled after")


class Broken(Exception):
    """The program broke a law, crashed or refused a valid scene."""


class Unjudged(Exception):
    """The law says nothing about this scene."""


def gist(message):
    """A message without its place, names and figures, so that those of a kind can be counted."""
    text = re.sub(r"^\S*: |^(error|warning): ", "", re.sub(r"^\S*:\d+:\d+: ", "", message.strip()))
    return " ".join(re.sub(r"'[^']*'|\([^)]*\)|\b[xyz]\b|-?\d[\d.e+-]*", "…", text).split()[:9])


def write_scene(scene, path):
    """As JSON, which is YAML too. Meshes go beside it."""
    def text(value):
        if isinstance(value, complex):
            return f"{value.real!r}{value.imag:+}j"
        return str(value) if value in (math.inf, -math.inf) else value

    def with_file(shape, number):
        mesh = path.with_name(f"{path.stem}-{number}.stl")
        facets = ("facet normal 0 0 0\nouter loop\n" + "".join("vertex {} {} {}\n".format(*v) for v in triangle)
                  + "endloop\nendfacet\n" for triangle in combinations(shape["file"], 3))
        mesh.write_text(f"solid a\n{''.join(facets)}endsolid a\n")
        return {**shape, "file": mesh.name}

    objects = [with_file(shape, n) if "file" in shape else shape for n, shape in enumerate(scene["objects"])]
    entries = leaves({**scene, "objects": objects}, text)
    path.write_text("{" + ",\n ".join(f'"{key}": {json.dumps(value)}' for key, value in entries.items()) + "}\n")


def flattened(tree, path=()):
    if not isinstance(tree, dict):
        values = np.array(tree, float)
        return {path: values[..., 0] + 1j * values[..., 1] if path[-1] in COMPLEX_RESULTS else values}
    return {found: values for key, branch in tree.items() if key not in ILL_DEFINED
            for found, values in flattened(branch, (*path, key)).items()}


def natural_unit(name, scene, frequency):
    """The size of a result for fields of 1 V/m over a wavelength."""
    wavelength, power = LIGHT_SPEED / frequency, len(scene["domain"]) - 1
    if name in ("power", "reference", "intensity"):
        return wavelength ** power / (2 * IMPEDANCE)
    if name in ("scattering", "absorption", "extinction", "cross_section", "rcs", "monostatic_rcs"):
        return (wavelength / METRES[scene["length_unit"]]) ** power
    if name in ("peak", "final"):
        return wavelength ** (power + 1) / (LIGHT_SPEED * IMPEDANCE)
    if name in ("E_theta", "E_phi"):
        return wavelength ** (power / 2)
    return 1 / IMPEDANCE if name in ("H", "Hx", "Hy", "Hz") else 1


class Answer:
    """`rows` has a map from path to values for each row, in exp(+jωt). `row` finds one by its source."""

    def __init__(self, scene, report, output):
        self.warnings = [warning if isinstance(warning, str) else warning["message"] for warning in report["warnings"]]
        self.sources = [row["source"] for row in report["rows"]]
        self.spectra = report.get("spectra", [])
        self.rows = [flattened(row["monitors"]) for row in report["rows"]]
        if output:
            self.add_fields(output)
        for results, row in zip(self.rows, report["rows"]):
            for path, values in results.items():
                values = values / natural_unit(path[-1], scene, row["frequency"])
                results[path] = values.conj() if scene.get("convention") == "physics" else values

    def add_fields(self, output):
        with h5py.File(output) as file:
            for name, dataset in file["monitors/fields"].items():
                if name in ("Ex", "Ey", "Ez", "Hx", "Hy", "Hz", "epsilon", "mu"):
                    for results, values in zip(self.rows, dataset[()].reshape(len(self.rows), -1)):
                        results["fields", name] = values[~np.isnan(values)]  # a sweep pads them

    def row(self, source):
        return self.rows[self.sources.index(source)]

    def cut_pulses(self):
        """The lengths of those that outlast their runs."""
        return re.findall(r"the pulse alone takes (\d+)", " ".join(self.warnings))

    def warns(self, pattern):
        return any(re.search(pattern, warning) for warning in self.warnings)


class Program:
    def __init__(self, path, folder):
        self.path, self.folder = path, folder
        version = subprocess.run([path, "--version"], capture_output=True, text=True, check=True).stdout
        self.other_solvers = [solver for solver in ("mumps", "iterative") if solver in version]
        self.warnings = Counter()
        self.history = []  # the scenes and flags since it was last cleared

    def report(self, *flags):
        def limit_time():
            resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS + 1))

        done = subprocess.run([self.path, "scene.yaml", "--json", "--quiet", "--threads", "1", *flags], text=True,
                              cwd=self.folder, capture_output=True, preexec_fn=limit_time)
        if done.returncode == 0:
            return json.loads(done.stdout)
        if done.returncode == -signal.SIGXCPU:
            raise Broken("no end in sight")
        error = "".join(line for line in done.stderr.splitlines() if "error: " in line)
        if done.returncode in (2, 3) and FAIR_REFUSALS.search(error):
            raise Unjudged("refused: " + FAIR_REFUSALS.search(error)[0])
        raise Broken(f"exit {done.returncode}, {gist(error)}: {error or done.stderr}")

    def solve(self, scene, *flags):
        self.history.append((scene, flags))
        write_scene(scene, self.folder / "scene.yaml")
        if "step" not in scene["grid"] and len(self.history) == 1 and len(scene["domain"]) > 1:
            if self.report("--dry-run", *flags)["stats"]["cells"] > MOST_CELLS:
                raise Unjudged("the graded grid is too large")
        output = self.folder / "scene.h5" if scene["monitors"]["fields"] != "none" else None
        answer = Answer(scene, self.report("-o", output or "/dev/null", *flags), output)
        self.warnings.update({gist(warning) for warning in answer.warnings})
        if answer.warns("residual"):
            raise Unjudged("the equations are nearly singular")
        return answer
