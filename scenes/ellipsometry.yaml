title: Ellipsometry of 100 nm of oxide on silicon
length_unit: nm
wavelength: 632.8
domain:
  z: {range: [-100, 200], boundary: pml}
materials:
  oxide: {index: 1.457}
  silicon: {index: 3.882-0.019j}
objects:
  - {type: box, z: [0, 100], material: oxide}
  - {type: box, z: [100, .inf], material: silicon}
sources:
  s: {type: plane_wave, direction: +z, theta: 70, polarization: s}
monitors:
  pol: {type: polarimetry}
expect: # from Airy's sum of Fresnel's coefficients
  - {value: "pol.reflected.0,0.psi", equals: 41.055, within: 0.01}
  - {value: "pol.reflected.0,0.delta", equals: 79.787, within: 0.02}
