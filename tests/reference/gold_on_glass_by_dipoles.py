"""The cross sections that scenes/gold-on-glass.yaml expects, in nm², with exp(-iωt).

The sphere is an electric dipole with Mie's polarisability, lit by Fresnel's standing wave and by its own reflection,
which is Sommerfeld's integral. Its magnetic dipole and electric quadrupole feel the wave's gradient alone.
"""
import numpy as np
from scipy.integrate import quad
from scipy.special import spherical_jn, spherical_yn

K, RADIUS, GOLD, GLASS = 2 * np.pi / 633, 50, -11.685 + 1.2672j, 2.25


def mie(n):
    def riccati(function, z):
        return z * function(n, z), function(n, z) + z * function(n, z, True)

    m, x = np.sqrt(GOLD), K * RADIUS
    inner, d_inner = riccati(spherical_jn, m * x)
    psi, d_psi = riccati(spherical_jn, x)
    xi, d_xi = riccati(lambda *a: spherical_jn(*a) + 1j * spherical_yn(*a), x)
    return [(w * inner * d_psi - psi * d_inner) / (w * inner * d_xi - xi * d_inner) for w in (m, 1 / m)]


def reflected_green():
    def over_normal(q):
        below = np.sqrt(GLASS - 1 + q * q + 0j)
        r_s, r_p = (q - below) / (q + below), (GLASS * q - below) / (GLASS * q + below)
        return 1j * K / (8 * np.pi) * (r_s - q * q * r_p) * np.exp(2j * K * q * RADIUS)

    def integral(f, end):
        return quad(lambda t: f(t).real, 0, end, limit=200)[0] + 1j * quad(lambda t: f(t).imag, 0, end, limit=200)[0]

    return integral(over_normal, 1) - 1j * integral(lambda t: over_normal(1j * t), 40)


(a1, b1), (a2, _) = mie(1), mie(2)
echo = (1 - np.sqrt(GLASS)) / (1 + np.sqrt(GLASS)) * np.exp(2j * K * RADIUS)
local = (1 + echo) / (1 - 6j * np.pi * a1 / K * reflected_green())
area = 2 * np.pi / K**2
gradient = abs(1 - echo) ** 2
absorption = area * (3 * abs(local) ** 2 * (a1.real - abs(a1) ** 2)
                     + gradient * (3 * (b1.real - abs(b1) ** 2) + 5 * (a2.real - abs(a2) ** 2)))
extinction = area * (3 * (a1 * local * np.conj(1 + echo)).real + gradient * (3 * b1.real + 5 * a2.real))
print(f"absorption {absorption:.0f}, scattering {extinction - absorption:.0f}")
print(f"with no glass, extinction {area * (3 * (a1 + b1).real + 5 * a2.real):.0f}")
