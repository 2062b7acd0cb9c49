"""Random shapes that fit a domain of one, two or three axes."""

import math

from .dice import AXES


class Shapes:
    """Draws shapes within a room, which is a span for each axis of the domain."""

    def __init__(self, dice, room, step):
        self.dice, self.room, self.step = dice, room, step
        self.uniform = [axis for axis in AXES if axis not in room]

    def any(self):
        kinds = [[self.box, self.box, self.ball_formula],
                 [self.box, self.cylinder, self.ellipsoid, self.prism, self.ball_formula],
                 [self.box, self.sphere, self.cylinder, self.ellipsoid, self.cone, self.prism, self.ball_formula,
                  self.mesh]][len(self.room) - 1]
        if self.dice.chance(0.3):
            return self.upright_box()
        reach = round(self.dice.uniform(0.55, 1) * min(high - low for low, high in self.room.values()) / 2, 3)
        centre = [self.dice.coordinate(self.room[axis][0] + reach, self.room[axis][1] - reach, self.step)
                  if axis in self.room else 0 for axis in AXES]
        if self.dice.chance(0.15):
            return self.pair(kinds, centre, reach)
        return self.placed(self.dice.choice(kinds)(reach), centre)

    def upright_box(self):
        """It may be a layer or a bar."""
        bounded = [axis for axis in self.room if self.dice.chance(0.85)] or list(self.room)
        return {"type": "box", **{axis: self.span(*self.room[axis]) for axis in bounded}}

    def span(self, low, high):
        middle = self.dice.uniform(low + 0.2 * (high - low), high - 0.2 * (high - low))
        return [self.dice.coordinate(low, middle - 0.01, self.step),
                self.dice.coordinate(middle + 0.01, high, self.step)]

    def placed(self, shape, centre):
        turning = {1: [], 2: self.uniform, 3: list(AXES)}[len(self.room)]
        turns = {"rotate": self.dice.turns(turning)} if turning and self.dice.chance(0.5) else {}
        return {**shape, **turns, "translate": centre}

    def pair(self, kinds, centre, reach):
        along = self.dice.choice(list(self.room))
        step = [reach * (axis == along) for axis in AXES]
        first = [round(c - s / 2, 6) for c, s in zip(centre, step)]
        return {**self.placed(self.dice.choice(kinds)(reach / 2), first), "repeat": [{"step": step, "count": 2}]}

    # Each of these lies within `reach` of the origin.

    def size(self, most):
        return self.dice.coordinate(0.55 * most, most, self.step)

    def box(self, reach):
        halves = {axis: self.size(reach / math.sqrt(len(self.room))) for axis in self.room}
        return {"type": "box", **{axis: [-half, half] for axis, half in halves.items()}}

    def sphere(self, reach):
        return {"type": "sphere", "center": [0, 0, 0], "radius": self.size(reach)}

    def ellipsoid(self, reach):
        return {"type": "ellipsoid", "center": [0, 0, 0],
                "radii": [self.size(reach) if axis in self.room else math.inf for axis in AXES]}

    def cylinder(self, reach):
        if self.uniform:
            return {"type": "cylinder", "axis": self.uniform[0], "center": [0, 0, 0], "radius": self.size(reach)}
        return {"type": "cylinder", "axis": self.dice.choice(AXES), "center": [0, 0, 0],
                "radius": self.size(0.7 * reach), "length": 2 * self.size(0.7 * reach)}

    def cone(self, reach):
        return {**self.cylinder(reach), "type": "cone", "top_radius": self.dice.between(0.1 * reach, 0.5 * reach)}

    def prism(self, reach):
        """Its base is a star about the axis, so it may be concave."""
        along = self.uniform[0] if self.uniform else self.dice.choice(AXES)
        u, v = (axis for axis in AXES if axis != along)
        radius, base = (reach, 0) if self.uniform else (0.8 * reach, -self.size(0.6 * reach))
        count = self.dice.randint(3, 6)
        vertices = []
        for n in range(count):
            angle, distance = 2 * math.pi * (n + self.dice.uniform(0, 0.4)) / count, self.size(radius)
            corner = {u: distance * math.cos(angle), v: distance * math.sin(angle), along: base}
            vertices.append([round(corner[axis], 3) for axis in AXES])
        return {"type": "prism", "axis": along, "vertices": vertices, **({} if self.uniform else {"height": -2 * base})}

    def ball_formula(self, reach):
        power = self.dice.choice([2, 4])
        most = reach if power == 2 else 0.75 * reach
        return {"type": "formula",
                "inside": " + ".join(f"({axis}/{self.size(most)})^{power}" for axis in self.room) + " < 1"}

    def mesh(self, reach):
        """A tetrahedron, whose corners stand in for its file."""
        signs = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
        return {"type": "mesh", "file": [[sign * self.size(0.57 * reach) for sign in corner] for corner in signs]}
