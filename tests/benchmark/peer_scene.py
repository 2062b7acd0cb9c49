"""The scenes fdtd-crystal-160 and fdtd-isotropic-160 as the peers build them. Lengths are in micrometres."""

import json

CELLS_PER_SIDE = 160  # with the PML
PML_CELLS = 10
STEP = 0.05
WAVELENGTH = 1.0
RADIUS = 3.0
SOURCE = (0.1, 0.05, 0.0)
ISOTROPIC_EPSILON = 3.0
CRYSTAL_EPSILON = (2.0, 3.0, 4.0)
CRYSTAL_TURNS = (((1, 0, 0), 50), ((0, 0, 1), 35))  # axis and degrees, first entry first


def print_result(rates: dict[str, float], cells: int, precision: str, version: str) -> None:
    """Prints one line of JSON for the fastest setting. The rates are cell updates a second, by setting."""
    setting = max(rates, key=rates.__getitem__)
    print(json.dumps({"rate": rates[setting], "cells": cells, "precision": precision, "version": version,
                      "setting": setting, "tried": rates}), flush=True)
