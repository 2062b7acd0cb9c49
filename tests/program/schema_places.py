"""Finds the parts of a JSON Schema that apply at each place of a scene."""

import json
from typing import NamedTuple

import jsonschema

REMOVED = object()


class Place(NamedTuple):
    scene: dict
    path: tuple
    value: object
    rule: dict
    # The schema of the key that the value stands under, which tells the uses of one rule apart.
    key_rule: dict

    def with_value(self, value, *below):
        """The scene, changed at this place or at a key below it."""
        holder = root = [json.loads(json.dumps(self.scene))]  # a copy in which aliases are apart
        *steps, last = (0, *self.path, *below)
        for step in steps:
            holder = holder[step]
        if value is REMOVED:
            del holder[last]
        else:
            holder[last] = value
        return root[0]


def identity(rule):
    """The same for each copy of a rule."""
    return json.dumps(rule, sort_keys=True)


class Schema:
    def __init__(self, root):
        self.root = root
        self.validator = jsonschema.Draft7Validator(root)

    def allows(self, value, rule=None):
        return self.validator.evolve(schema=rule or self.root).is_valid(value)

    def target(self, rule):
        return self.root["definitions"][rule["$ref"].split("/")[-1]]

    def takes_maps(self, rule):
        parts = [self.target(rule)] if "$ref" in rule else rule.get("anyOf", []) + rule.get("allOf", [])
        return "object" in rule.get("type", "") or any(map(self.takes_maps, parts))

    def places(self, scene):
        def walk(path, value, rule, key_rule):
            yield Place(scene, path, value, rule, key_rule)
            parts = [part.get("then", part) for part in rule.get("allOf", [])
                     if "if" not in part or self.allows(value, part["if"])]
            parts += [branch for branch in rule.get("anyOf", []) if self.allows(value, branch)][:1]
            if "$ref" in rule:
                parts.append(self.target(rule))
            for part in parts:
                yield from walk(path, value, part, key_rule)
            for key, below in value.items() if isinstance(value, dict) else ():
                if own := rule.get("properties", {}).get(key, rule.get("additionalProperties")):
                    yield from walk((*path, key), below, own, own)
            for index, item in enumerate(value) if isinstance(value, list) and "items" in rule else ():
                yield from walk((*path, index), item, rule["items"], key_rule)

        return walk((), scene, self.root, self.root)

    def rules(self):
        """All that a valid value can meet."""
        pending = [self.root, *self.root["definitions"].values()]
        while pending:
            rule = pending.pop()
            yield rule
            pending += [*rule.get("properties", {}).values(), *rule.get("anyOf", [])]
            pending += [rule[word] for word in ("items", "additionalProperties") if rule.get(word)]
