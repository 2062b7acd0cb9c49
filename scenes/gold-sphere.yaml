title: Gold sphere at 633 nm, against the Mie series
convention: physics
length_unit: nm
wavelength: 633
domain:
  x: {range: [-80, 80], boundary: pml, symmetry: true}
  y: {range: [-80, 80], boundary: pml, symmetry: true}
  z: {range: [-80, 80], boundary: pml}
grid: {step: 5}
materials:
  gold: {epsilon: -11.685+1.2672i}
objects:
  - {type: sphere, center: [0, 0, 0], radius: 50, material: gold}
sources:
  wave: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}
monitors:
  cs: {type: scattering}
expect:  # efficiencies, each within 2%
  - {value: cs.extinction / (pi * 50^2), equals: 0.542, within: 0.011}
  - {value: cs.scattering / (pi * 50^2), equals: 0.405, within: 0.008}
  - {value: cs.absorption / (pi * 50^2), equals: 0.137, within: 0.003}
