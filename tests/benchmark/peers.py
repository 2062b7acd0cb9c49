"""Runs Meep and openEMS at each of their candidate settings, and keeps the fastest."""

import json
import os
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from harness import run

FOLDER = Path(__file__).resolve().parent
PYTHON = ("/usr/bin/python3", "-B")  # Debian's packages are for this one, whichever comes first on the path
LOCAL_MPI = {  # shared memory and loopback only
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_ess_singleton_isolated": "1",
}


@dataclass(frozen=True)
class Peer:
    name: str
    version: str
    precision: str
    cells: int
    rate: float  # cell updates a second
    setting: str
    tried: dict[str, float]  # each setting's rate
    note: str = ""


def run_peer(name: str, *command: str | Path, environment: dict[str, str] | None = None) -> Peer:
    lines = run(*command, environment=environment)[1].splitlines()
    return Peer(name, **json.loads(next(line for line in lines if line.startswith("{"))))  # Meep prints other lines


def meep_environment(threads: int) -> dict[str, str]:
    """The threads count only in a build with OpenMP, which Debian 12's is not."""
    return {**LOCAL_MPI, "OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": "1"}


def meep_has_mpi() -> bool:
    output = run(*PYTHON, "-c", "import meep; print(bool(meep.with_mpi()))", environment=meep_environment(1))[1]
    return "True" in output.splitlines()


def meep_launcher(cores: int) -> list[str]:
    """Empty if Meep cannot run on several ranks here."""
    mpirun = shutil.which("mpirun.openmpi")
    if cores < 2 or not mpirun or not meep_has_mpi():
        return []
    # Unbound ranks keep to the cores that this process is pinned to.
    launcher = [mpirun, "-n", str(cores), "--bind-to", "none", "--oversubscribe"]
    return [*launcher, "--allow-run-as-root"] if os.geteuid() == 0 else launcher


def time_meep(material: str, cores: int) -> Peer:
    program = (*PYTHON, FOLDER / "meep_peer.py", material)
    launcher = meep_launcher(cores)
    if not launcher:
        alone = run_peer("Meep", *program, environment=meep_environment(cores))
        return replace(alone, note="MPI was not tried: it needs two cores, python3-meep-openmpi and openmpi-bin")

    alone = run_peer("Meep", *program, "--tiles", "0", environment=meep_environment(cores))
    ranks = run_peer("Meep", *launcher, *program, environment=meep_environment(1))
    return replace(max(alone, ranks, key=lambda peer: peer.rate), tried=alone.tried | ranks.tried)


def time_meep_cw(cores: int) -> tuple[float, str]:
    """The seconds of solve_cw alone at the fastest setting that converges, and that setting."""
    launcher = meep_launcher(cores)
    converged = []
    for degree in (2, 10, 20):
        lines = run(*launcher, *PYTHON, FOLDER / "meep_cw_peer.py", str(degree), environment=meep_environment(1))[1]
        result = json.loads(next(line for line in lines.splitlines() if line.startswith("{")))
        if result["converged"]:
            converged.append((result["seconds"], f"L = {degree}, {cores if launcher else 1} ranks"))
    return min(converged)


def time_openems(cores: int) -> Peer:
    return run_peer("openEMS", *PYTHON, FOLDER / "openems_peer.py", "--threads", str(cores))
