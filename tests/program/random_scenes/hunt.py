"""The long run behind scripts/random-scenes."""

import argparse
import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

from .laws import LAWS
from .running import Program, write_scene
from .trial import judge, shrunk


def seed_range(text):
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


def save(verdict, stem):
    """Writes each scene that the law solved, and gives the commands that solve them again."""
    stem.parent.mkdir(parents=True, exist_ok=True)
    for n, (scene, flags) in enumerate(verdict.runs, 1):
        path = stem.with_name(f"{stem.name}-{n}.yaml")
        write_scene(scene, path)
        yield " ".join(["afdfd", str(path), *flags])


def main():
    parser = argparse.ArgumentParser(prog="scripts/random-scenes", description="Holds random scenes to physical laws.")
    parser.add_argument("--seeds", type=seed_range, default="1-100", metavar="A-B", help="by default 1-100")
    parser.add_argument("--law", action="append", choices=LAWS, metavar="NAME", help="any of " + ", ".join(LAWS))
    parser.add_argument("--shrink", action="store_true", help="simplify each scene that fails before saving it")
    parser.add_argument("--into", type=Path, default="failed-scenes", metavar="FOLDER", help="where to save them")
    options = parser.parse_args()
    outcomes = {law: Counter() for law in options.law or LAWS}
    excuses = Counter()
    with tempfile.TemporaryDirectory() as folder:
        program = Program(os.environ["AFDFD"], Path(folder))
        for seed in options.seeds:
            for law, counts in outcomes.items():
                verdict = judge(program, law, seed)
                counts[verdict.outcome] += 1
                if verdict.outcome == "unjudged":
                    excuses[verdict.reason] += 1
                elif verdict.outcome == "broken":
                    verdict = shrunk(program, law, seed, verdict) if options.shrink else verdict
                    print(f"{law}, seed {seed}: {verdict.reason}", *save(verdict, options.into / f"{law}-{seed}"),
                          sep="\n    ", flush=True)
    print(f"\n{'law':20}{'held':>9}{'unjudged':>9}{'broken':>9}")
    for law, counts in outcomes.items():
        print(f"{law:20}{counts['held']:9}{counts['unjudged']:9}{counts['broken']:9}")
    for title, counts in (("scenes not judged", excuses), ("runs that warned", program.warnings)):
        print(f"\n{title}", *(f"{count:7}  {text}" for text, count in counts.most_common()), sep="\n")
    return int(any(counts["broken"] for counts in outcomes.values()))


if __name__ == "__main__":
    sys.exit(main())
