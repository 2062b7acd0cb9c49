"""The lint's check of includes finds each way of breaking their order."""

import subprocess
import sys
import unittest

from harness import ROOT, ProgramTest


class Includes(ProgramTest):
    def test_each_kind_of_fault(self):
        faults = {
            "src/grid/later.cpp": ('"monitors/flux.hpp"', "monitors does not come before grid"),
            "src/core/bracketed.cpp": ("<afdfd/model/scene.hpp>", "model does not come before core"),
            "src/fdtd/beside.cpp": ('"fdfd/solve.hpp"', "fdfd does not come before fdtd"),
            "src/model/around.cpp": ('"core/../grid/pml.hpp"', "does not start with a folder"),
            "src/study/library.cpp": ("<yaml-cpp/yaml.h>", "belongs to input"),
            "src/utils/stray.cpp": ("<vector>", "not one of the stages"),
            "include/afdfd/model/public.hpp": ('"core/text.hpp"', "not installed"),
        }
        for name, (header, _) in faults.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(f"#include {header}\n", name)
        done = subprocess.run([sys.executable, ROOT / "scripts/check-includes", self.folder], capture_output=True,
                              text=True)
        self.assertEqual(done.returncode, 1)
        for name, (_, cause) in faults.items():
            self.assertRegex(done.stderr, f"{name}:1: error: .*{cause}")


if __name__ == "__main__":
    unittest.main()
