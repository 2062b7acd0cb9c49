"""Measures the memory of one factorisation on two ranks and out of core, beside a single process's."""

import os
from pathlib import Path
from typing import Any

from harness import SCENES, Harness, run_json

NAME = "crystal-48-ranks"
SCENE = SCENES / "benchmarks" / "crystal-48.yaml"
MOST_ON_A_RANK = 0.7
PREDICTION_ERROR = 0.25


def two_ranks(program: Path) -> list[str | Path]:
    """Over shared memory."""
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl", "self,vader",
            "--mca", "oob_tcp_if_include", "lo", "-n", "2", program]


def measure(harness: Harness, name: str, *command: str | Path) -> float:
    """Shows the memory beside its prediction, and returns that of the fullest process."""
    def stats(*flags: str | Path) -> Any:
        return run_json(*command, SCENE, "--solver", "mumps", "--json", "--quiet", *flags)[1]["stats"]

    run = stats("-o", harness.folder / "out.h5")
    peaks: list[float] = run.get("rank_peak_memory_bytes", [run["peak_memory_bytes"]])
    error = stats("--dry-run")["predicted_memory_bytes"] / max(peaks) - 1
    harness.show(name, f"{run['seconds']:.0f} s, {' + '.join(f'{peak / 1e6:.0f}' for peak in peaks)} MB; "
                 f"predicted {error:+.0%}", f"{PREDICTION_ERROR:.0%}", abs(error) <= PREDICTION_ERROR)
    return max(peaks)


def compare(harness: Harness) -> None:
    print(NAME)
    out_of_core: list[str | Path] = ["--out-of-core", harness.folder]
    single = measure(harness, "one process", harness.program)
    measure(harness, "out of core", harness.program, *out_of_core)
    parallel = harness.program.with_name("afdfd-mpi")
    if not parallel.exists():
        harness.show("two ranks", "afdfd-mpi was not built", f"{MOST_ON_A_RANK:.0%}", False)
        return
    share = measure(harness, "two ranks", *two_ranks(parallel)) / single
    harness.show("the fuller rank", f"{share:.0%} of one process's memory", f"{MOST_ON_A_RANK:.0%}",
                 share <= MOST_ON_A_RANK)
    measure(harness, "two ranks out of core", *two_ranks(parallel), *out_of_core)
