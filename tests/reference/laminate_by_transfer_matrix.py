"""Prints the expectations of scenes/laminate.yaml, from the exact transfer matrices of its plies."""

import numpy as np

C0, EPSILON0 = 299792458.0, 8.8541878128e-12
PLY = 3.75e-3
CONDUCTIVITIES = [[[12, 0], [0, 0]], [[8.5, 8.5], [8.5, 8.5]], [[0, 0], [0, 12]]]  # over (y, z)


def reflection(hertz: float) -> np.ndarray:
    """(Gamma_yz, Gamma_zz) at the first face, in exp(+j omega t)."""
    omega = 2 * np.pi * hertz
    electric, magnetic = np.eye(2), np.eye(2)  # of the two waves that leave the last face
    for conductivity in reversed(CONDUCTIVITIES):
        sigma, axes = np.linalg.eigh(conductivity)
        index = np.sqrt(43 - 1j * sigma / (omega * EPSILON0))
        phase = omega / C0 * index * PLY
        cosine, over, times = (
            axes * values @ axes.T for values in (np.cos(phase), np.sin(phase) / index, np.sin(phase) * index)
        )
        electric, magnetic = cosine @ electric + 1j * over @ magnetic, 1j * times @ electric + cosine @ magnetic
    return (electric - magnetic) @ np.linalg.solve(electric + magnetic, [0, 1])


for gigahertz in (1, 2, 4, 6, 8, 12, 16):
    cross, same = reflection(gigahertz * 1e9)
    # The grid's phase error grows as the cube of the frequency. It has 30 cells a wavelength at 16 GHz.
    bounds = np.array([0.004, 0.001]) * max(1, gigahertz / 10) ** 3
    # Gamma_zz lies near 180 degrees, where the phase wraps, so it is compared with its sign reversed.
    for path, value, bound in (("-rt.reflected.0,0.E.2", -same, bounds[0]), ("rt.reflected.0,0.E.1", cross, bounds[1])):
        for quantity, equals, within in (
            (f"abs({path.lstrip('-')})", f"{abs(value):.5f}", f"{bound:.2g}"),
            (f"phase({path})", f"{np.angle(value, deg=True):.2f}", f"{np.degrees(bound / abs(value)):.2g}"),
        ):
            print(f'  - {{frequency: {gigahertz} GHz, value: "{quantity}", equals: {equals}, within: {within}}}')
