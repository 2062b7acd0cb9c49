"""Random passive materials, for a wavelength near 1 µm."""

import numpy as np

from .dice import AXES

FREQUENCY = 3e14
UNIT_CONDUCTIVITY = 16690  # in S/m, for an ε″ of 1


class Materials:
    """Draws materials that vary only along some axes, and are their own images in the mirrors across others."""

    def __init__(self, dice, varying, mirrors):
        self.dice, self.varying, self.mirrors = dice, varying, mirrors
        self.free_axes = [axis for axis in AXES if set(mirrors) <= {axis}]
        self.drawn = {}

    def add(self, *kinds):
        """Gives the name of a new one, which begins with "clear" only if it has no loss."""
        kind = self.dice.choice(kinds or ANY)
        name = f"{'clear' if kind in CLEAR else 'lossy'}_{kind}_{len(self.drawn)}"
        self.drawn[name] = getattr(self, kind)()
        return name

    def glass(self):
        return {"index": self.dice.between(1.1, 1.7)}

    def magnetic(self):
        return {"epsilon": self.dice.between(1, 2), "mu": self.dice.between(0.7, 1.8)}

    def crystal(self):
        mu = {"mu": self.dice.three(0.8, 1.6)} if self.dice.chance(0.3) else {}
        return self.turned({"epsilon": self.dice.three(1.2, 3.5), **mu})

    def uniaxial(self):
        return {"index": {"ordinary": self.dice.between(1.2, 1.8), "extraordinary": self.dice.between(1.2, 1.8)},
                "optic_axis": self.bias() if self.mirrors else self.dice.three(-1, 1)}

    def gyrotropic(self):
        return {key: self.rows(lossy=False) for key in self.dice.choice([["epsilon"], ["mu"], ["epsilon", "mu"]])}

    def graded(self):
        return {"epsilon": f"2 + 0.7*{self.ripple()}"}

    def twisted(self):
        twist = [{axis: f"60*{self.ripple()}"} for axis in self.free_axes[-1:]]
        return {"epsilon": self.dice.three(1.2, 3.5), **({"rotate": twist} if twist else {})}

    def warped(self):
        axis = self.dice.choice(self.varying)
        warp = f"{axis} + 0.04*sin({self.dice.between(3, 9)}*{axis})"
        return {"virtual_position": [warp if a == axis else a for a in AXES]}

    def radial(self):
        if self.mirrors or len(self.varying) == 1:
            return self.crystal()
        axis = self.dice.choice([axis for axis in AXES if axis not in self.varying] or AXES)
        return {"coordinates": {"type": "cylindrical", "axis": axis, "center": self.dice.three(-0.3, 0.3)},
                "epsilon": self.dice.three(1.2, 3.5)}

    def absorber(self):
        return self.dice.choice([
            {"epsilon": complex(self.dice.between(1, 4), -self.dice.between(0.05, 2))},
            {"index": self.dice.between(1.1, 1.8), "extinction": self.dice.between(0.01, 0.5)},
            {"epsilon": self.dice.between(1, 4), "loss_tangent": self.dice.choice([1e-3, 0.02, 0.3])},
            {"epsilon": 2, "mu": complex(self.dice.between(1, 2), -self.dice.between(0.05, 1))}])

    def general(self):
        return {key: self.rows(lossy=True) for key in self.dice.choice([["epsilon"], ["mu"], ["epsilon", "mu"]])}

    def conductor(self):
        strength = UNIT_CONDUCTIVITY * self.dice.choice([0.3, 3, 30])
        return self.turned({"epsilon": self.dice.three(1, 3),
                            "conductivity": [round(strength * share) for share in self.dice.three(0, 1)]})

    def metal(self):
        return self.dice.choice([
            {"epsilon": complex(-self.dice.between(4, 15), -self.dice.between(0.3, 2))},
            {"epsilon_terms": [{"type": "drude", "frequency": self.rate(2.3, 3.5), "damping": self.rate(0.05, 0.3)}]}])

    def dispersive(self):
        term = self.dice.choice([
            {"type": "lorentz", "strength": self.dice.three(0.1, 0.8), "frequency": self.rate(1.3, 2),
             "damping": self.rate(0.05, 0.4)},
            {"type": "debye", "strength": self.dice.between(0.2, 2), "relaxation_time": 0.2 / self.rate(0.5, 2)},
            {"type": "drude", "frequency": self.rate(0.3, 0.7), "damping": self.rate(0.05, 0.4)}])
        key = self.dice.weighted(epsilon_terms=3, mu_terms=1)
        return self.turned({"epsilon": self.dice.between(1, 2), key: [term]})

    def biased(self):
        if not self.free_axes:
            return self.dispersive()
        ferrite = {"type": "ferrite", "magnetization_frequency": self.rate(0.1, 0.4),
                   "larmor_frequency": self.rate(0.1, 0.4), "damping": self.dice.between(0.02, 0.2)}
        plasma = {"type": "plasma", "frequency": self.rate(0.3, 0.8), "cyclotron_frequency": self.rate(0.1, 0.5),
                  "damping": self.rate(0.02, 0.2)}
        key, term = self.dice.choice([("mu_terms", ferrite), ("epsilon_terms", plasma)])
        return {"epsilon": self.dice.between(1.5, 3), key: [{**term, "direction": self.bias()}]}

    def murky(self):
        return {"epsilon": f"2 + 0.5*{self.ripple()} - 0.3j*(1.2 + {self.ripple()})"}

    def rate(self, low, high):
        return FREQUENCY * self.dice.between(low, high)

    def ripple(self):
        return "*".join(f"cos({self.dice.between(2, 9)}*{axis} + {0 if axis in self.mirrors else 1})"
                        for axis in self.varying)

    def bias(self):
        if not self.mirrors and self.dice.chance(0.6):
            return self.dice.three(-1, 1)
        along = self.dice.choice(self.free_axes or AXES)
        return [int(axis == along) for axis in AXES]

    def turned(self, material):
        is_turned = self.free_axes and self.dice.chance(0.75)
        return {**material, "rotate": self.dice.turns(self.free_axes)} if is_turned else material

    def rows(self, lossy):
        """Hermitian and positive, less j times another such tensor if it is lossy."""
        def positive():
            root = np.array([self.dice.complex_vector() for _ in AXES])
            return root @ root.conj().T / 5

        tensor = np.eye(3) + positive() - (0.3j * (positive() + 0.05 * np.eye(3)) if lossy else 0)
        for axis in self.mirrors:
            mirror = np.diag([-1 if a == axis else 1 for a in AXES])
            tensor = (tensor + mirror @ tensor @ mirror) / 2
        return tensor.round(4).tolist()


ISOTROPIC = ["glass", "magnetic"]
CLEAR = ISOTROPIC + ["crystal", "uniaxial", "gyrotropic", "graded", "twisted", "warped", "radial"]
ANY = CLEAR + ["crystal", "absorber", "general", "conductor", "metal", "dispersive", "biased", "murky"]
VARYING = ["graded", "twisted", "warped", "radial", "murky"]
UNIFORM = [kind for kind in ANY if kind not in VARYING]


def kind_of(name):
    return name.split("_")[1] if "_" in name else name
