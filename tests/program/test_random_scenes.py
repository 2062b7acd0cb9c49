"""The first seeds of each law. `scripts/random-scenes` runs more, and shrinks and saves a scene that fails."""

import unittest

from harness import AFDFD, ProgramTest
from random_scenes.laws import LAWS
from random_scenes.running import Program
from random_scenes.trial import judge

# A law that takes several solves gets fewer.
SEEDS = {"energy": 16, "solvers": 4, "fast_sweep": 2, "sweep": 3, "methods": 6}
USUAL_SEEDS = 5


class Skewed(Program):
    """Gives results that are a little wrong, and differently so each time."""

    def solve(self, scene, *flags):
        answer = super().solve(scene, *flags)
        for n, row in enumerate(answer.rows):
            for path in row:
                row[path] = row[path] + 0.05 * (len(self.history) + n + len(path[0]))
        return answer


class RandomScenes(ProgramTest):
    def test_each_law_holds(self):
        program = Program(AFDFD, self.folder)
        for law in LAWS:
            with self.subTest(law):
                verdicts = {seed: judge(program, law, seed) for seed in range(1, 1 + SEEDS.get(law, USUAL_SEEDS))}
                others = {seed: verdict.reason for seed, verdict in verdicts.items() if verdict.outcome != "held"}
                self.assertNotIn("broken", [verdict.outcome for verdict in verdicts.values()], others)
                self.assertLess(2 * len(others), len(verdicts), f"too few were judged: {others}")

    def test_each_law_can_be_broken(self):
        program = Skewed(AFDFD, self.folder)
        for law in LAWS:
            with self.subTest(law):
                self.assertEqual(judge(program, law, 1).outcome, "broken")


if __name__ == "__main__":
    unittest.main()
