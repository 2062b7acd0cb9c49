# The checkpoint beside this was saved after 20000 steps. It holds this text, so neither file may change.
method: fdtd
wavelength: [1, 1.2]
domain: {x: {range: [0, 0.6], boundary: periodic}, z: {range: [0, 1], boundary: [pec, pml]}}
grid: {step: 0.1, pml_cells: 8}
time: {step: 0.5 ps, steps: 60000, checkpoint: 1 us, precision: double}
materials: {m: {epsilon: [1, 1.5, 2], rotate: [{z: 30}], epsilon_terms: {type: drude, frequency: 1e8, damping: 1e7}}}
objects: [{type: box, x: [0.2, 0.43], z: [0.3, 0.55], material: m}]
sources: {d: {type: dipole, at: [0, 0, 0.1], moment: [1, 1, 0]}}
monitors:
  line: {type: fields, x: [0.3, 0.3], every: 10000}
  stored: {type: energy, every: 5000}
