title: A rod of radius 0.33 wavelengths, off the grid's centre
wavelength: 1
parameters: {step: 1/40, epsilon: 4, a: epsilon, b: epsilon, c: epsilon}
domain:
  x: {range: [-0.5, 0.5], boundary: pml}
  y: {range: [-0.5, 0.5], boundary: pml}
grid: {step: step}
materials:
  rod: {epsilon: [a, b, c], rotate: [{x: 50}, {z: 35}]}
objects:
  - {type: cylinder, axis: z, center: [0.013, -0.021, 0], radius: 0.33, material: rod}
sources:
  ez: {type: plane_wave, direction: [3, 1, 0], polarization: [0, 0, 1]}
  hz: {type: plane_wave, direction: [3, 1, 0], polarization: [-1, 3, 0]}
monitors:
  width: {type: scattering}
