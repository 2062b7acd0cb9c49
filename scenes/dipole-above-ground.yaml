title: A horizontal dipole a quarter of a wavelength above a ground plane
length_unit: cm
wavelength: 1
domain:
  x: {range: [-0.2, 0.2], boundary: pml, symmetry: true}
  y: {range: [-0.2, 0.2], boundary: pml, symmetry: true}
  z: {range: [0, 0.45], boundary: [pec, pml]}
grid: {step: 0.025}
sources:
  dipole: {type: dipole, at: [0, 0, 0.25], moment: [1e-3, 0, 0]}
monitors:
  far: {type: far_field, theta: {from: 0, to: 90, count: 7}, phi: [0, 90]}
  emitted: {type: emission}
expect: # from the dipole and its image
  - {value: emitted.purcell, equals: 1 + 1.5/pi^2, within: 0.003}
  - {value: far.peak_directivity, equals: 6 / (1 + 1.5/pi^2), within: 0.02}
  - {value: "far.directivity(60, 90) / far.directivity(0, 0)", equals: 0.5, within: 0.003}
  - {value: far.power / emitted.power, equals: 1, within: 0.001}
