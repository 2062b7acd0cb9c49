# The cross sections on glass are those of a dipole and its reflection: tests/reference/gold_on_glass_by_dipoles.py.
# That leaves out the higher multipoles at the point of contact.
title: Gold particle on glass
length_unit: nm
convention: physics
wavelength: 633
parameters: {radius: 50, gold: -11.685+1.2672i, glass: 1.5}
domain:
  x: {range: [-80, 80], boundary: pml, symmetry: true}
  y: {range: [-80, 80], boundary: pml, symmetry: true}
  z: {range: [-130, 30], boundary: pml}
grid: {step: 5}
materials:
  gold: {epsilon: gold}
  glass: {index: glass}
objects:
  - {type: box, z: [0, .inf], material: glass}
  - {type: sphere, center: [0, 0, -radius], radius: radius, material: gold}
sources:
  light: {type: plane_wave, direction: +z, polarization: p}
monitors:
  cs: {type: scattering}
expect:
  - {name: scattering, value: cs.scattering, equals: 3284, within: 160}
  - {name: absorption, value: cs.absorption, equals: 1074, within: 54}
  - {name: bare glass, parameters: {gold: 1}, value: cs.scattering, equals: 0, within: 1e-6}
