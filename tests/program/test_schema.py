"""The schema against the parser. The parser's errors list the keys and keywords that it knows at a place."""

import functools
import json
import os
import re
import subprocess
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import h5py
import jsonschema
import numpy as np
import yaml

from harness import AFDFD, GRATING, ROOT, ProgramTest
from schema_places import REMOVED, Schema, identity

# Too far from any word for a "did you mean".
STRANGER = "qqqqqqqqqqqq"
PULSES = ["exp(-((t - 3 ns)/(1 ns))^2)",
          {"type": "gaussian", "width": "1 ns", "delay": "2 ns"},
          {"type": "modulated_gaussian", "frequency": "1 GHz"},
          {"type": "ramped_sine", "wavelength": "c0/(1 GHz)", "ramp": "5 ns"},
          {"type": "formula", "value": "exp(-((t - 3 ns)/(1 ns))^2)"}]


class Loader(yaml.SafeLoader):
    """As in YAML 1.2, which editors read, `no` is a name."""


Loader.add_constructor("tag:yaml.org,2002:bool",
                       lambda _, node: {"true": True, "false": False}.get(node.value.lower(), node.value))


@functools.cache
def schema():
    return Schema(json.loads(subprocess.check_output([AFDFD, "--schema"])))


@functools.cache
def scenes():
    *others, in_time = yaml.safe_load_all(Path(__file__).with_name("every_key.yaml").read_text("utf-8"))
    return [*others, in_time, *({**in_time, "time": {"pulse": pulse}} for pulse in PULSES)]


@functools.cache
def all_places():
    return [place for scene in scenes() for place in schema().places(scene)]


def places(is_wanted):
    """One for each key under which such a rule applies."""
    found = {(identity(place.key_rule), identity(place.rule)): place for place in all_places() if is_wanted(place)}
    return list(found.values())


def is_record(place):
    return place.rule.get("additionalProperties") is False


def listed_words(message):
    found = re.search(f"'{STRANGER}'.*; expected (.*)", message)
    return set(re.split(", | or ", found[1])) if found else set()


def in_capitals(scene):
    """With each fixed key and keyword so."""
    own = list(schema().places(scene))
    records = {place.path for place in own if is_record(place)}
    keywords = {place.path for place in own if "enum" in place.rule or "const" in place.rule}

    def changed(value, path):
        if isinstance(value, dict):
            return {key.upper() if path in records else key: changed(below, (*path, key))
                    for key, below in value.items()}
        if isinstance(value, list):
            return [changed(item, (*path, n)) for n, item in enumerate(value)]
        return str(value).upper() if path in keywords or isinstance(value, bool) else value

    return changed(scene, ())


class AgainstTheParser(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("0.5 2\n2 2\n", "table.txt")
        with h5py.File(self.folder / "map.h5", "w") as file:
            file["x"], file["line"] = [-2.0, 2.0], [1.0, 2.0]
            file["six"] = np.tile([2.0, 2, 2, 0, 0, 0], (2, 2, 1))
        corners = ["0 0 0", "1 0 0", "0 1 0", "0 0 1"]
        facets = ["facet normal 0 0 0\nouter loop\n" + "".join(f"vertex {corners[n]}\n" for n in face)
                  + "endloop\nendfacet\n" for face in ((0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3))]
        self.write(f"solid corner\n{''.join(facets)}endsolid corner\n", "corner.stl")

    def refusal(self, scene):
        """Empty for a scene that the program takes."""
        done = subprocess.run([AFDFD, "-", "--dry-run"], cwd=self.folder, capture_output=True, text=True,
                              input=json.dumps(scene, ensure_ascii=False))
        self.assertIn(done.returncode, (0, 2), done.stderr)
        return done.stderr if done.returncode else ""

    def refusals(self, changed):
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            return list(pool.map(self.refusal, changed))

    def test_both_take_scenes_that_meet_every_rule(self):
        self.assertEqual(self.refusals(scenes()), [""] * len(scenes()))
        for scene in scenes():
            schema().validator.validate(scene)
        met = {identity(place.rule) for place in all_places()}
        self.assertEqual({identity(rule) for rule in schema().rules()} - met, set(), "add these to every_key.yaml")

    def test_the_parser_takes_every_key_and_keyword_in_capitals(self):
        self.assertEqual(self.refusals(map(in_capitals, scenes())), [""] * len(scenes()))

    def test_each_map_has_the_same_keys(self):
        records = places(is_record)
        changed = [place.with_value({STRANGER: 1}) if "maxProperties" in place.rule else place.with_value(1, STRANGER)
                   for place in records]
        for place, scene, message in zip(records, changed, self.refusals(changed)):
            with self.subTest(place.path):
                self.assertFalse(schema().allows(scene))
                keys = set(place.rule["properties"])
                # The parser names `file` there as a hint: a map that has it is of another kind.
                self.assertEqual(listed_words(message), keys | {"file"} if "ordinary" in keys else keys, message)

    def test_each_keyword_list_is_the_same(self):
        choices = places(lambda place: "enum" in place.rule)
        changed = [place.with_value(STRANGER) for place in choices]
        for place, scene, message in zip(choices, changed, self.refusals(changed)):
            with self.subTest(place.path):
                self.assertTrue(message)
                self.assertFalse(schema().allows(scene))
                words = {word if isinstance(word, str) else json.dumps(word) for word in place.rule["enum"]}
                # An error leaves out other spellings, as of µm. And `formula` is a pulse only in a map.
                for word in words ^ listed_words(message):
                    self.assertEqual(self.refusal(place.with_value(word)) == "", word in words, word)

    def test_what_the_schema_requires_the_parser_does_too(self):
        changed = [place.with_value(REMOVED, key) for place in places(is_record)
                   for key in place.rule.get("required", []) if key != "type"]
        for scene, message in zip(changed, self.refusals(changed)):
            self.assertRegex(message, "needs the key|unknown key|must be a number, a formula or", scene)

    def test_the_parser_has_no_map_or_keyword_where_the_schema_has_none(self):
        plain = places(lambda place: place.rule is place.key_rule and not schema().takes_maps(place.rule))
        # Not those that name a part of the scene or of a file, whose names the parser lists.
        naming = {"source", "sources", "objects", "dataset", "x", "y", "z", "of", "value"}
        texts = [place for place in places(lambda place: place.rule is schema().root["definitions"]["text"])
                 if not set(place.path[-2:]) & naming]
        self.assertTrue(plain and texts)
        changed = [place.with_value({STRANGER: 1}) for place in plain] + [place.with_value(STRANGER) for place in texts]
        for place, message in zip(plain + texts, self.refusals(changed)):
            with self.subTest(place.path):
                self.assertNotIn("needs the key 'type'", message)
                self.assertEqual(listed_words(message), set(), message)


class TheSchema(unittest.TestCase):
    def test_it_is_of_draft_7_and_describes_every_key(self):
        jsonschema.Draft7Validator.check_schema(schema().root)
        for rule in schema().rules():
            for key, own in rule.get("properties", {}).items():
                self.assertRegex(own.get("description", ""), r"\S.*\.$", key)

    def test_it_and_the_reference_are_current(self):
        subprocess.run([sys.executable, ROOT / "scripts/make-reference", "--check"], check=True)
        self.assertEqual(schema().root, json.loads((ROOT / "schema/scene.schema.json").read_text("utf-8")))
        reference = (ROOT / "docs/reference.md").read_text("utf-8")
        for rule in schema().rules():
            for key, own in rule.get("properties", {}).items() if rule.get("additionalProperties") is False else ():
                self.assertIn(own["description"], reference, key)

    def test_it_takes_every_example(self):
        paths = list((ROOT / "scenes").rglob("*.yaml"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                schema().validator.validate(yaml.load(path.read_text("utf-8"), Loader))

    def test_it_takes_every_scene_and_part_of_one_in_the_docs(self):
        base = yaml.safe_load(GRATING)
        pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
        blocks = [block for page in pages for block in re.findall("(?s)```yaml\n(.*?)```", page.read_text("utf-8"))]
        self.assertTrue(blocks)
        for block in blocks:
            part = yaml.load(block, Loader)
            if isinstance(part, dict) and part.keys() & {"jobs", "stages", "yaml.schemas"}:
                continue  # for a CI server or an editor
            sections = ("objects", "expect", "materials", "sources", "monitors")
            is_top = isinstance(part, dict) and part.keys() & schema().root["properties"].keys()
            with self.subTest(block):
                self.assertTrue(any(schema().allows({**base, **keys})
                                    for keys in ([part] if is_top else [{key: part} for key in sections])))

    def test_it_points_to_a_mistake(self):
        for right, wrong, path in (("boundary: pml", "boundary: open", "domain/z/boundary"),
                                   ("[0, 1.5]", "[0, 1, 5]", "domain/x/range"),
                                   ("epsilon", "epsilom", "materials/film"),
                                   ("{film:", "{pec:", "materials"),
                                   ("type: box", "type: box, radius: 1", "objects/0"),
                                   (", material: film", "", "objects/0"),
                                   ("type: diffraction", "type: diffraktion", "monitors/rt")):
            with self.subTest(wrong):
                errors = schema().validator.iter_errors(yaml.safe_load(GRATING.replace(right, wrong)))
                self.assertEqual(["/".join(map(str, error.path))[:len(path)] for error in errors], [path])


if __name__ == "__main__":
    unittest.main()
