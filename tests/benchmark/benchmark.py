"""Times afdfd beside UMFPACK in the frequency domain, and beside Meep and openEMS in the time domain.
Times sweeps, large scenes, the sampling of shapes, reports and the limits too. Exits 1 if a target is missed."""

import argparse
import sys
import tempfile
from pathlib import Path

import frequency_domain
import large_scenes
import limits
import ranks
import reports
import sampling
import sweeps
import time_domain
from harness import Harness


def main() -> int:
    scenes = [*frequency_domain.TARGETS, *sweeps.TARGETS, *large_scenes.TARGETS, *sampling.TARGETS, ranks.NAME,
              *reports.TARGETS, *limits.TARGETS, *time_domain.TARGETS]
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", choices=scenes, help="measure one scene")
    parser.add_argument("--runs", type=int, help="how many of our runs the median is taken from; by default "
                        f"{frequency_domain.RUNS} for direct solves, and {time_domain.RUNS} elsewhere")
    options = parser.parse_args()
    chosen = [options.only] if options.only else scenes
    in_frequency = [name for name in chosen if name in frequency_domain.TARGETS]
    in_time = [name for name in chosen if name in time_domain.TARGETS]
    runs = None if options.runs is None else max(1, options.runs)

    with tempfile.TemporaryDirectory() as folder:
        harness = Harness(options.build, Path(folder))
        for name in in_frequency:
            frequency_domain.compare(harness, name, runs or frequency_domain.RUNS)
        if in_frequency:
            frequency_domain.time_small_scene(harness, runs or frequency_domain.RUNS)
        for name in (name for name in chosen if name in sweeps.TARGETS):
            sweeps.compare(harness, name, runs or sweeps.RUNS)
        for name in (name for name in chosen if name in large_scenes.TARGETS):
            large_scenes.compare(harness, name, runs or large_scenes.RUNS)
        for name in (name for name in chosen if name in sampling.TARGETS):
            sampling.compare(harness, name, runs or sampling.RUNS)
        for name in (name for name in chosen if name in reports.TARGETS):
            reports.compare(harness, name, runs or reports.RUNS)
        for name in (name for name in chosen if name in limits.TARGETS):
            limits.compare(harness, name, runs or limits.RUNS)
        if ranks.NAME in chosen:
            ranks.compare(harness)
        for name in in_time:
            time_domain.compare(harness, name, runs or time_domain.RUNS)
    return 1 if harness.misses else 0


if __name__ == "__main__":
    sys.exit(main())
