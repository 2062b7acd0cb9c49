"""Follows docs/tutorial.md, and checks the filter that it ends with by coupled-wave analysis."""

import json
import re
import unittest

import numpy as np

from manual_pages import NUMBER, PAGES, last_place
from manual_reader import ReaderTest

PAGE = PAGES["tutorial.md"]
WAVELENGTH = 299.792458 / 25  # mm
ORDERS = np.arange(-30, 31)


def layer_modes(kx, fill, epsilon, source):
    """kz, and the y and x components of the field, in a layer whose ridges fill this share of the period."""
    def toeplitz(ridge):
        return np.eye(len(kx)) + (ridge - 1) * fill * np.sinc(fill * (ORDERS[:, None] - ORDERS))

    exx, eyy, ezz = epsilon
    if source == "s":
        weight, operator = np.eye(len(kx)), toeplitz(eyy) - np.diag(kx**2)
    else:  # with Li's inverse rule for Ex
        weight, operator = toeplitz(1 / exx), np.eye(len(kx)) - kx[:, None] * np.linalg.inv(toeplitz(ezz)) * kx
    squares, along_y = np.linalg.eig(np.linalg.solve(weight, operator))
    kz = np.sqrt(squares.real + 0j)
    return kz, along_y, weight @ along_y * kz


def reflectance(source, period, depth, slab, ezz):
    """Carries the ratio of the x to the y components from the far side to the lit one."""
    kx = ORDERS * WAVELENGTH / period
    admittance = air = np.diag(np.sqrt(1 - kx**2 + 0j))
    for fill, thickness in ((1, slab), (0.5, depth)):
        kz, y, x = layer_modes(kx, fill, (2.5, 2.5, ezz), source)
        crossing = np.exp(2j * np.pi * kz * thickness / WAVELENGTH)
        echo = crossing[:, None] * np.linalg.solve(x + admittance @ y, x - admittance @ y) * crossing
        admittance = (x - x @ echo) @ np.linalg.inv(y + y @ echo)
    return abs(np.linalg.solve(air + admittance, air - admittance)[ORDERS == 0, ORDERS == 0].item()) ** 2


class Tutorial(ReaderTest):
    def test_it_ends_with_a_tuned_filter(self):
        self.follow("tutorial.md")
        for name in ("geometry/device.png", "filter.html", "filter.xml"):
            self.assertTrue((self.folder / name).exists(), name)
        design = json.loads(self.afdfd("filter.yaml", "--json").stdout)["rows"][0]["parameters"]
        for source in "sp":
            self.assertGreater(reflectance(source, **design), 0.99)  # so within a twentieth of the peak's width
        self.assertLess(reflectance("p", **{**design, "ezz": 2.5}), 0.05)

    def test_each_figure_in_the_prose_is_in_a_block_too(self):
        shown = [float(number) for block in PAGE.blocks for number in NUMBER.findall(block.text)]
        quoted = re.findall(r"\d+\.\d+", PAGE.prose)
        self.assertTrue(quoted)
        for figure in quoted:
            is_shown = any(abs(number / unit - float(figure)) <= last_place(figure) / 2
                           for number in shown for unit in (1, 1e9))
            self.assertTrue(is_shown, figure)


if __name__ == "__main__":
    unittest.main()
