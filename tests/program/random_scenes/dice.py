"""Random numbers that are short enough to read in a scene."""

import random

AXES = "xyz"


class Dice(random.Random):
    def chance(self, probability):
        return self.random() < probability

    def between(self, low, high):
        return round(self.uniform(low, high), 3)

    def three(self, low, high):
        return [self.between(low, high) for _ in AXES]

    def complex_vector(self):
        return [complex(self.between(-1, 1), self.between(-1, 1)) for _ in AXES]

    def weighted(self, **weights):
        return self.choices(list(weights), list(weights.values()))[0]

    def coordinate(self, low, high, step):
        """Often on a grid line or midway between two, where faces meet each other and the samples."""
        value = self.between(low, high)
        snapped = round(round(2 * value / step) * step / 2, 6)
        return snapped if self.chance(0.3) and low <= snapped <= high else value

    def turns(self, axes):
        return [{axis: self.choice([90, 45]) if self.chance(0.15) else self.between(-180, 180)}
                for axis in self.sample(axes, self.randint(1, len(axes)))]
