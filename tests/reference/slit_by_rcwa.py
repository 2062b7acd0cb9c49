"""T of scenes/validation/slit.yaml by coupled-wave analysis with Li's inverse rule. Give the number of harmonics."""

import sys

import numpy as np

WAVELENGTH, PERIOD, SLIT, DEPTH = 633, 5000, 20, 100
GOLD = -11.685 + 1.2672j  # exp(-i omega t)


def toeplitz(orders: np.ndarray, metal: complex) -> np.ndarray:
    difference = orders[:, None] - orders[None, :]
    return metal * (difference == 0) + (1 - metal) * SLIT / PERIOD * np.sinc(difference * SLIT / PERIOD)


def transmittance(harmonics: int) -> float:
    orders = np.arange(harmonics) - harmonics // 2
    kx = orders * WAVELENGTH / PERIOD
    kz = np.sqrt(1 - kx**2 + 0j)
    inverse = toeplitz(orders, 1 / GOLD)
    operator = np.eye(harmonics) - kx[:, None] * np.linalg.inv(toeplitz(orders, GOLD)) * kx
    squares, h = np.linalg.eig(np.linalg.solve(inverse, operator))
    q = 1j * np.sqrt(-squares)
    e = inverse @ h * q
    crossing = np.exp(2j * np.pi * q * DEPTH / WAVELENGTH)
    # Hy and Ex are continuous at both faces. The modes' amplitudes are split into even and odd parts.
    plus, minus = kz[:, None] * h + e, (kz[:, None] * h - e) * crossing
    even, odd = (np.linalg.solve(plus + sign * minus, 1.0 * (orders == 0)) for sign in (1, -1))
    transmitted = h @ (crossing * (even + odd) + (even - odd))
    return float(np.sum(kz.real * abs(transmitted) ** 2))


if __name__ == "__main__":
    print(transmittance(int(sys.argv[1])))
