title: A film in time, stored in format 1
method: fdtd
length_unit: um
parameters: {n: 2, depth: 0.125}
sweep: [{n: 2, depth: 0.125}, {n: 1.25, depth: 0.2}]
wavelength: [0.8, 1]
domain: {z: {range: [-0.1, 0.3], boundary: pml}}
grid: {step: 0.0125}
materials: {glass: {index: n}}
objects: [{type: box, z: [0, depth], material: glass}]
sources: {s: {type: plane_wave, direction: +z, polarization: s}}
monitors:
  rt: {type: diffraction}
  behind: {type: probe, at: [0, 0, 0.25]}
  near: {type: fields, z: [0, 0.1], every: 150}
expect: [{value: rt.R + rt.T, equals: 1, within: 1e-3}]
