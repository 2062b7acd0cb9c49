"""Reads the README and the pages under docs/: their code blocks, their prose and what they show as printed."""

import re
import textwrap
from dataclasses import dataclass
from decimal import Decimal

from harness import ROOT

FENCED = r"^(?P<indent> *)(?P<fence>```+|~~~+)(?P<language>[^\n]*)\n(?P<body>(?s:.*?))^ *(?P=fence) *$"
INDENTED = r"(?<=\n\n)(?:(?: {4}|\t).*\n)+"
BLOCK = re.compile(f"{FENCED}|{INDENTED}", re.M)

# A first line such as "# slab.yaml" names the file to save, and "# in slab.yaml" the scene to change.
FILE_COMMENT = re.compile(r"(?:#!.*\n)?(?:#|//|%) (?P<edits>in )?(?P<name>[\w./-]+\.\w+)\n")
NUMBER = re.compile(r"(?<![\w.])(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
ROUND_OFF = 1e-6


@dataclass(frozen=True)
class Block:
    page: str
    line: int
    language: str  # "printed" for a bare fence, and "indented" for none
    text: str

    def __str__(self):
        return f"{self.page}:{self.line}"

    @property
    def file(self):
        comment = FILE_COMMENT.match(self.text)
        return comment and comment["name"]

    @property
    def edits_file(self):
        return bool(self.file and FILE_COMMENT.match(self.text)["edits"])


class Page:
    def __init__(self, path):
        self.path = path
        self.name = path.name
        self.text = path.read_text(encoding="utf-8")
        self.blocks = [self.block(found) for found in BLOCK.finditer(self.text)]
        self.prose = BLOCK.sub("", self.text)
        self.spans = [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", self.prose)]

    def block(self, found):
        language = (found["language"].strip() or "printed") if found["fence"] else "indented"
        text = textwrap.dedent(found["body"] if found["fence"] else found[0])
        return Block(self.name, self.text.count("\n", 0, found.start()) + 1, language, text)

    def anchors(self):
        headings = re.findall(r"^#+ (.*)", self.prose, re.M)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    def links(self):
        """As (file, anchor), but for those to other sites."""
        targets = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]+`", "", self.prose))
        targets += re.findall(r'(?:src|href)="([^"]+)"', self.prose)
        parts = [target.partition("#") for target in targets if "://" not in target]
        return [((self.path.parent / file).resolve() if file else self.path, anchor) for file, _, anchor in parts]


PAGES = {path.name: Page(path) for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def last_place(number):
    return 10.0 ** Decimal(number).as_tuple().exponent


def is_same_number(shown, printed):
    """Another processor may change the last digit, and anything as small as the solver's round-off."""
    if shown.lstrip("-").isdigit():
        return abs(float(shown) - float(printed)) <= ROUND_OFF * max(1, abs(float(shown)))
    return abs(float(shown) - float(printed)) <= max(1.5 * last_place(shown), ROUND_OFF)


def is_same_line(shown, printed):
    """Spaces do not count, and "..." stands for any words."""
    words = [r"\s*".join(map(re.escape, "".join(text.split()))).replace(r"\.\s*\.\s*\.", ".*")
             for text in NUMBER.split(shown)[::2]]
    found = re.fullmatch(r"\s*" + rf"\s*{NUMBER.pattern}\s*".join(words) + r"\s*", printed)
    return bool(found) and all(map(is_same_number, NUMBER.findall(shown), found.groups()))


def first_line_not_printed(shown, printed):
    """A page may leave lines out, but must keep their order."""
    rest = iter(printed.splitlines())
    lines = [line for line in shown.splitlines() if line.strip() not in ("", "...")]
    return next((line for line in lines if not any(is_same_line(line, other) for other in rest)), None)
