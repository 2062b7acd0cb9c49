"""Runs the examples of docs/sweeps.md as they stand there."""

import json
import os
import re
import subprocess
import sys
import unittest
from pathlib import Path

import xarray

from harness import AFDFD, ROOT, ProgramTest

BLOCKS = re.findall(r"^```\w+\n(.*?)^```", (ROOT / "docs/sweeps.md").read_text(encoding="utf-8"), re.M | re.S)

# Stands in for Slurm: an array's jobs run at once as plain processes, and each call returns when its jobs have.
SBATCH = """\
#!/bin/sh
if [ "$2" = --wrap ]; then exec sh -c "$3"; fi
count=$(sed -n 's/^#SBATCH --array=1-//p' "$2")
for n in $(seq "$count"); do SLURM_ARRAY_TASK_ID=$n SLURM_ARRAY_TASK_COUNT=$count sh "$2" >"job-$n.out" & done
wait
echo 1
"""


def block(part):
    return next(text for text in BLOCKS if part in text)


class Manual(ProgramTest):
    def execute(self, *command, folder=None):
        path = os.pathsep.join([str(self.folder), str(Path(AFDFD).parent), os.environ["PATH"]])
        done = subprocess.run(command, cwd=folder or self.folder, capture_output=True, text=True,
                              env={**os.environ, "PATH": path, "PARALLEL_HOME": str(self.folder)})
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def reflectance(self, name):
        return xarray.load_dataset(self.folder / name, group="monitors/rt", engine="h5netcdf").R

    def test_the_loop_the_sweep_and_the_job_arrays_agree(self):
        self.write(block("length_unit"), "grating.yaml")
        self.execute("sh", "-ec", block("for depth in"))
        self.write(block("length_unit") + block("sweep:"), "grating.yaml")
        self.execute("sh", "-ec", block("--csv grating.csv"))
        swept = self.reflectance("grating.h5").sel(angle=0)
        for depth in (0.2, 0.3, 0.4):
            self.assertLess(abs(swept.sel(depth=depth) - self.reflectance(f"depth-{depth}.h5")).max(), 1e-7)
        self.assertEqual(float(self.execute(sys.executable, "-c", block("import xarray"))),
                         self.reflectance("grating.h5")[1, 1].max())

        self.write(block("#SBATCH"), "shard.sh")
        self.write(SBATCH, "sbatch")
        (self.folder / "sbatch").chmod(0o755)
        for example, output in (("sbatch --parsable", "array.h5"), ("parallel afdfd", "parallel.h5")):
            printed = self.execute("sh", "-ec", block(example).replace("--resume", "--resume --json"))
            self.assertEqual(json.loads(printed.splitlines()[-1])["stats"]["factorizations"], 0)
            self.assert_same_results(output, "grating.h5", 1e-7)

    def test_the_optimiser_tunes_the_filter(self):
        period = float(self.execute(sys.executable, "-c", block("minimize_scalar"), folder=ROOT))
        report = json.loads(self.afdfd(ROOT / "scenes/gmr.yaml", "--set", f"period={period}", "--json").stdout)
        for row in report["spectra"]:
            self.assertAlmostEqual(row["monitors"]["peak"]["center"], 24.92e9, delta=4e6)


if __name__ == "__main__":
    unittest.main()
