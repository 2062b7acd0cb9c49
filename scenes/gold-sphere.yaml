title: Gold sphere at 633 nm, against the Mie series
convention: physics
length_unit: nm
wavelength: 633
domain:
  x: {range: [-100, 100], boundary: pml, symmetry: true}
  y: {range: [-100, 100], boundary: pml, symmetry: true}
  z: {range: [-100, 100], boundary: pml}
materials:
  gold: {epsilon: -11.685+1.2672i}
objects:
  - {type: sphere, center: [0, 0, 0], radius: 50, material: gold}
sources:
  wave: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}
monitors:
  cs: {type: scattering}
expect:  # efficiencies, each within 3%
  - {value: cs.extinction / (pi * 50^2), equals: 0.542, within: 0.016}
  - {value: cs.scattering / (pi * 50^2), equals: 0.405, within: 0.012}
  - {value: cs.absorption / (pi * 50^2), equals: 0.137, within: 0.004}
