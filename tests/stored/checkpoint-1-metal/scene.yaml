# The checkpoint beside this has the rod in steps. It holds this text, so neither file may change.
method: fdtd
wavelength: 1
domain: {x: {range: [0, 0.5], boundary: periodic}, z: {range: [0, 0.8], boundary: [pml, pec]}}
grid: {step: 0.05, pml_cells: 8}
time: {steps: 100000, checkpoint: 1 us}
materials: {m: {epsilon_terms: {type: drude, frequency: 1e9, damping: 1e8}}}
objects: [{type: cylinder, axis: y, center: [0.25, 0, 0.4], radius: 0.17, material: m}]
sources: {wave: {type: plane_wave, direction: +z, polarization: p}}
monitors: {rt: {type: diffraction}, fields: none}
