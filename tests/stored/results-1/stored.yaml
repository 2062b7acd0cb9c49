title: A slab, stored in format 1
length_unit: um
parameters: {depth: 0.2}
wavelength: [0.8, 1, 1.2]
domain: {z: {range: [-0.1, 0.3], boundary: pml}}
grid: {step: 0.005}
materials: {glass: {index: 2}}
objects: [{type: box, z: [0, depth], material: glass}]
sources: {s: {type: plane_wave, direction: +z, polarization: s}}
monitors: {rt: {type: diffraction}, near: {type: fields}}
expect: [{value: rt.R + rt.T, equals: 1, within: 1e-4}]
