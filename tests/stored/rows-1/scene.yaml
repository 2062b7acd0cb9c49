length_unit: um
parameters: {depth: 0.3}
sweep: {depth: [0.1, 0.2, 0.3]}
wavelength: 1
domain: {z: {range: [-0.2, 0.5], boundary: pml}}
grid: {step: 0.02}
materials: {film: {epsilon: [2, 3, 4], rotate: [{z: 30}]}}
objects: [{type: box, z: [0, depth], material: film}]
sources:
  s: {type: plane_wave, direction: +z, polarization: s}
  p: {type: plane_wave, direction: +z, polarization: p}
monitors: {rt: {type: diffraction}}
