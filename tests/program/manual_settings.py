"""What each page of the manual takes for granted, and the few blocks that cannot run within a test.

A block is named by its page and by some words that only it has.
"""

import shutil
import struct

import h5py
import numpy as np

from harness import AFDFD, GRATING, ROOT

# Each with what covers it instead.
NOT_RUN = {
    ("clusters.md", "scripts/build-mpi"): "a full build; scripts/test builds the same target",
    ("clusters.md", "mpirun -n 2"): "needs the MPI build, and other machines; test_mpi.py runs two ranks on one",
    ("install.md", "apt-get install"): "a full build that changes the system; scripts/check-install does it",
    ("install.md", "cmake --install"): "a full build; test_install.py installs the one at hand",
    ("library.md", "// main.cpp"): "needs an installed library; test_install.py builds it against one",
    ("library.md", "# CMakeLists.txt"): "with main.cpp, in test_install.py",
    ("library.md", "cmake -B"): "with main.cpp, in test_install.py",
    ("library.md", "ordinary 0.0"): "with main.cpp, in test_install.py",
    ("meep.md", "import meep"): "Meep is not among the tests' packages; test_manual.py uses the results that it gave",
    ("results.md", "[options]"): "a synopsis",
}

# The warning that a page's commands give. There may be no other.
WARNINGS = {
    "tutorial.md": "do not converge cleanly",
    "viewing.md": "the clamp of material",
}

# A part of a scene replaces the same keys of this one.
BASE_SCENE = """\
length_unit: um
wavelength: 1
parameters: {depth: 0.5, period: 1, a: 0.1, b: 0.4}
domain:
  x: {range: [-0.5, 0.5], boundary: pml}
  z: {range: [-0.5, 1], boundary: pml}
grid: {step: 0.05}
materials: {glass: {index: 1.5}, coating: {index: 1.4}, calcite: {index: [1.66, 1.66, 1.49]},
            silicon: {index: 3.5}, gold: {index: 0.2-6j}}
sources: {s: {type: plane_wave, direction: +z, polarization: s}}
monitors: {point: {type: probe, at: [0, 0, 0]}}
"""
DIPOLE = "sources: {d: {type: dipole, at: [0, 0, 0.5], moment: [1, 0, 0]}}\n"


def space(reach):
    axis = f"{{range: [-{reach}, {reach}], boundary: pml}}"
    return f"domain: {{x: {axis}, y: {axis}, z: {axis}}}\ngrid: {{step: {reach}/20}}\nwavelength: {reach}\n"


# The keys that a part needs beyond those.
SURROUNDINGS = {
    ("checking.md", "TE width"): (ROOT / "scenes/gmr.yaml").read_text("utf-8"),
    ("dispersion.md", "yig:"): "length_unit: cm\nwavelength: 3\n",
    ("dispersion.md", "insb:"): "wavelength: 100\n",
    ("materials.md", "shell:"): space(1) + DIPOLE + "objects: [{type: box, x: [0.35, 0.5], material: shell}]\n",
    ("objects.md", "name: fins"): space(12),
    ("objects.md", "type: prism"): space(4),
    ("objects.md", "type: formula"): space(4) + DIPOLE,
    ("objects.md", "type: mesh"): "length_unit: mm\n" + space(20),
    ("sources.md", "type: sphere"): space(0.2),
    ("sources.md", "laser:"): "domain: {x: {range: [-6, 6], boundary: pml}, z: {range: [0, 2], boundary: pml}}\n",
    ("time-domain.md", "time: {"): "method: fdtd\nlength_unit: mm\nwavelength: 30\ngrid: {step: 0.1}\n"
                                   "domain: {z: {range: [-1, 1], boundary: pml}}\n",
    ("time-domain.md", "movie:"): "method: fdtd\nlength_unit: cm\n",
}

# Stands in for Slurm: an array's jobs run at once as plain processes, and each call returns when its jobs have.
SBATCH = """\
#!/bin/sh
if [ "$2" = --wrap ]; then exec sh -c "$3"; fi
count=$(sed -n 's/^#SBATCH --array=1-//p' "$2")
for n in $(seq "$count"); do SLURM_ARRAY_TASK_ID=$n SLURM_ARRAY_TASK_COUNT=$count sh "$2" >"job-$n.out" & done
wait
echo 1
"""


def write_program(reader, name, text):
    path = reader.folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


def slurm(reader):
    write_program(reader, "bin/sbatch", SBATCH)


def built_clone(reader):
    """The real scripts would install packages, build, and run this test again. CI runs them."""
    write_program(reader, "scripts/test", "#!/bin/sh\n")
    (reader.folder / "scenes").symlink_to(ROOT / "scenes")
    for name in ("build/afdfd", "scripts/run"):
        write_program(reader, name, f'#!/bin/sh\nexec "{AFDFD}" "$@"\n')


def own_scene(reader):
    reader.write(GRATING)


def solved_cylinder(reader):
    reader.afdfd(ROOT / "scenes/cylinder.yaml")


def example_materials(reader):
    shutil.copytree(ROOT / "scenes/materials", reader.folder / "materials")


def own_material_data(reader):
    shutil.copy(ROOT / "scenes/materials/gold.yml", reader.folder / "Au-Johnson.yml")
    for axis in ("alpha", "beta", "gamma"):
        shutil.copy(ROOT / "scenes/materials/silica.yml", reader.folder / f"KTP-{axis}.yml")
    reader.write("1 2.8 0.01\n1e6 2.7 0.02\n", "resin.txt")
    for name, dataset, value in (("design.h5", "eps", 2.0), ("cell.h5", "director", [1.0, 0, 1])):
        with h5py.File(reader.folder / name, "w") as file:
            file[dataset] = np.broadcast_to(value, (4, 5, *np.shape(value)))
            file["x"], file["z"] = np.linspace(-1, 1, 4), np.linspace(-1, 1, 5)
    with h5py.File(reader.folder / "design.mat", "w", userblock_size=512) as file:
        file["rho"] = np.eye(4, 5)


def own_mesh(reader):
    corners = 5 * np.eye(4, 3)
    triangles = [struct.pack("<12x9f2x", *np.delete(corners, n, axis=0).flat) for n in range(4)]
    (reader.folder / "horn.stl").write_bytes(struct.pack("<80xI", 4) + b"".join(triangles))


PREPARATIONS = {
    "README.md": built_clone,
    "clusters.md": own_scene,
    "material-data.md": own_material_data,
    "materials.md": example_materials,
    "objects.md": own_mesh,
    "results.md": solved_cylinder,
    "sweeps.md": slurm,
}
