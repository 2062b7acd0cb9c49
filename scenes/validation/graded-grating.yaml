title: The conical grating on a graded grid
length_unit: um
wavelength: 1
domain:
  x: {range: [-0.8, 0.8], boundary: periodic}
  z: {range: [-0.8, 1.3], boundary: pml}
parameters: {cells: 20}
grid: {cells_per_wavelength: cells}
materials:
  crystal: {epsilon: [2.0, 2.6, 3.4], rotate: [{y: 35}, {z: 50}]}
  glass: {index: 1.5}
objects:
  - {type: box, x: [-0.32, 0.32], z: [0, 0.5], material: crystal}
  - {type: box, z: [0.5, .inf], material: glass}
sources:
  s: {type: plane_wave, direction: +z, theta: 20, phi: 35, polarization: s}
  p: {type: plane_wave, direction: +z, theta: 20, phi: 35, polarization: p}
monitors:
  rt: {type: diffraction}
