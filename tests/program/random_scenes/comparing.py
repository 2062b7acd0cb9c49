"""Bounds, and how results are held to them.

Results are in natural units, so a bound is a share of the incident field or power, or of the scene's own if greater.
"""

import numpy as np

from .running import Broken

ROUND_OFF = 1e-6  # a residual of 1e-10, in equations whose condition may be 1e4
SAMPLING = 1e-4  # of casting rays, finding a formula's surface, summing over directions, and shaping a pulse
CUT_CELL = 1e-2  # what may depend on the order in which a cell's contents are met; docs/symmetry.md
SECOND_ORDER = 1e-2  # (kΔ)²/12, with twenty cells to a wavelength
FAST_SWEEP = 1e-4  # docs/sweeps.md
PML_ECHO = {6: 2e-2, 8: 2e-3, 12: 5e-4, 20: 2e-5}  # by its cells: ten times what docs/method.md has it reflect
LINEAR = {"E", "H", "Ex", "Ey", "Ez", "Hx", "Hy", "Hz", "E_theta", "E_phi"}
POOR_PML = "grazing|backward waves|PML is too thin|too near"


def pml_echo(scene):
    return PML_ECHO[scene["grid"].get("pml_cells", 20 if "step" in scene["grid"] else 12)]


def strength(row):
    """Of the field, and at least 1."""
    powers = [abs(values).max() ** 0.5 for path, values in row.items() if path[-1] == "power"]
    return max([1, *powers, *(abs(values).max() for path, values in row.items() if path[-1] in LINEAR)])


def require(what, found, wanted, bound):
    gap = np.abs(found - wanted).max()
    if not gap <= bound:
        raise Broken(f"{what}: {found} against {wanted} is off by {gap:.2g}, where {bound:.2g} is allowed")


def gaps(found, wanted):
    """The difference in each result of two lists of rows."""
    for row, other in zip(found, wanted, strict=True):
        size = strength(other)
        for path in row.keys() | other.keys():
            if path not in row or path not in other or row[path].shape != other[path].shape:
                yield np.inf, path
            else:
                scale = max(size if path[-1] in LINEAR else size ** 2, abs(other[path]).max())
                yield np.nan_to_num(abs(row[path] - other[path]).max() / scale, nan=np.inf), path


def require_same(what, found, wanted, bound=ROUND_OFF):
    gap, path = max(gaps(found, wanted))
    if gap > bound:
        raise Broken(f"{what}: {'.'.join(path)} is off by {gap:.2g}, where {bound:.2g} is allowed")


def only(rows, keep):
    return [{path: values for path, values in row.items() if keep(path)} for row in rows]
