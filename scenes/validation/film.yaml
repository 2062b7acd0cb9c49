title: The crystal film, with both faces between grid lines
parameters: {step: 5 nm}
length_unit: um
wavelength: 1550 nm
domain:
  z: {range: [-1.0137, 1.4863], boundary: pml}
grid: {step: step}
materials:
  crystal:
    epsilon: [2.2-0.05j, 3.1, 4.3-0.1j]
    mu: [1.1, 1.4, 1.9]
    rotate: [{z: 30}, {x: 120}]
  substrate: {index: 1.45}
objects:
  - {type: box, z: [0, .inf], material: substrate}
  - {type: box, z: [0, 437 nm], material: crystal}
sources:
  s: {type: plane_wave, direction: +z, theta: 40, phi: 25, polarization: s}
  p: {type: plane_wave, direction: +z, theta: 40, phi: 25, polarization: p}
monitors:
  rt: {type: diffraction}
