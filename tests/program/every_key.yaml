# Scenes that between them use every key and every form of value. test_schema.py checks that they do, writes the files
# that they name, and probes the parser at each place.
format: 1
title: Materials
length_unit: um
convention: engineering
parameters: {a: 0.1}
wavelength: 1
domain:
  x: {range: [-0.5, 0.5], boundary: periodic}
  z: {range: [-0.5, 0.5], boundary: [pml, pec], symmetry: none}
grid: {step: {x: 0.1, z: 100 nm}, pml_cells: 4}
background: vacuum
materials:
  plain: {epsilon: 2, mu: [1, 2, 3], conductivity: 1 S/m, loss_tangent: 0.1, rotate: {x: 30}, clamp: 10, gain: false}
  rows: {epsilon: &rows [[2, 0, 0], [0, 2, 0], [0, 0, 2]], mu: *rows, conductivity: *rows, clamp: [0.1, 10], gain: "no"}
  turned: {index: [1, 2, 3], extinction: 0.1, rotate: [{y: 10}, {z: 20}]}
  aimed: {epsilon: [1, 2, 3], axes: {a: [1, 0, 0], b: [0, 1, 0], c: [0, 0, 1]}}
  uniaxial:
    epsilon: {ordinary: 2, extraordinary: {file: table.txt, unit: um, columns: [wavelength, eps1], most_poles: 2}}
    mu: {ordinary: 1, extraordinary: 2}
    optic_axis: [0, 0, 1]
  director: {index: {ordinary: 1.5, extraordinary: 1.7}, optic_axis: {file: map.h5, dataset: [line, line, line], x: x}}
  mapped: {index: {file: map.h5, dataset: line, z: x, unit: um, axes: z}}
  symmetric:
    epsilon: {file: map.h5, dataset: six, x: [-1, 1], z: [-1, 1], samples: cells, interpolation: nearest,
              axes: [x, z, component], order: row_major, components: [xx, yy, zz, yz, xz, xy]}
  squeezed: {define: {twice: 2*x}, virtual_position: [twice, y, z]}
  round: {coordinates: cylindrical, epsilon: [1, 2, 3]}
  offset: {coordinates: {type: cylindrical, axis: y, center: [a, 0, 0]}}
  square: {coordinates: {type: cartesian}}
sources:
  wave: {type: plane_wave, direction: +z, theta: 10, phi: 0, polarization: s}
monitors:
  rt: {type: diffraction}
  fields: none
sweep: {a: [0.1, 0.2]}
---
title: Terms
parameters: {a: 1}
frequency: {from: 9 GHz, to: 10 GHz, count: 5}
domain:
  z: {range: [0, 1 cm], boundary: pml}
grid: {cells_per_wavelength: 10, refine: [{z: [0, 1 mm], step: 0.5 mm}]}
materials:
  one: {epsilon_terms: {type: drude, frequency: 1 GHz, damping: 1 MHz}, mu_terms: {type: drude, frequency: 1 GHz}}
  many:
    epsilon_terms:
      - {type: lorentz, strength: 1, frequency: 1 GHz, damping: 1 MHz}
      - {type: debye, strength: 1, relaxation_time: 1 ps}
      - {type: sellmeier, strength: 1, wavelength: 1 um}
      - {type: sellmeier, strength: 1, C: 1}
      - {type: plasma, density: 1e10 cm^-3, bias: 1 T, direction: +z, collision_rate: 1e9/s,
         effective_mass: 1, charge: 1}
      - {type: plasma, frequency: 1 GHz, cyclotron_frequency: 1 GHz, direction: [0, 0, 1], damping: 1 MHz}
      - {type: plasma, frequency: 1 GHz, bias: [0, 0, 1 T]}
    mu_terms:
      - {type: ferrite, saturation_magnetization: 1 kG, bias: 1 kOe, direction: z, linewidth: 10 Oe,
         linewidth_frequency: 9 GHz, g_factor: 2}
      - {type: ferrite, magnetization_frequency: 1 GHz, larmor_frequency: 1 GHz, direction: [0, 0, 1], damping: 0.1}
      - {type: ferrite, magnetization_frequency: 1 GHz, bias: [0, 0, 1 kOe]}
sources:
  wave: {type: plane_wave, direction: [0, 0, 1], polarization: [1, 1j, 0]}
monitors:
  rt: {type: diffraction}
  peak: {type: resonance, of: rt.R}
  one: {type: polarimetry, sources: wave}
  other: {type: jones, sources: [wave]}
expect:
  - {name: none, value: rt.R, equals: 0, within: 1e-3, source: wave, frequency: 9 GHz, parameters: {a: 2}}
  - {value: rt.T, above: 0, below: 2, wavelength: [c0/(9 GHz)]}
sweep: [{a: 1}, {a: 2}]
---
title:
frequency: [200 MHz]
domain:
  x: &open {range: [-1, 1], boundary: pml}
  y: *open
  z: *open
grid: {step: [0.25, 0.25, 0.25], pml_cells: {y: 3}, refine: [{x: [0, 0.25], y: [0, 0.25], step: 0.25}]}
materials:
  glass: {index: 1.1}
  ball: {coordinates: {type: spherical, axis: z, center: [0, 0, 0]}}
  named: {mu: {file: map.h5, dataset: line, y: x}}
  spread: {mu: {file: map.h5, dataset: line, y: [-1, 1]}}
objects:
  - {type: box, x: &span [-0.25, 0.25], y: *span, z: *span, material: glass, name: cube, rotate: {x: 90},
     pivot: &origin [0, 0, 0], translate: *origin, repeat: {step: [0.1, 0, 0], count: 2}, carry_material: true}
  - {type: sphere, center: *origin, radius: 0.3, material: glass, repeat: [{step: [0.1, 0, 0], count: 1}]}
  - {type: ellipsoid, center: *origin, radii: [0.2, 0.3, 0.4], material: glass, rotate: [{y: 10}, {z: 20}]}
  - {type: cylinder, axis: z, center: *origin, radius: 0.3, length: 0.5, material: glass}
  - {type: cylinder, axis: z, center: *origin, radius: [0.2, 0.3], length: 0.5, material: glass}
  - {type: cone, axis: x, center: *origin, radius: 0.3, top_radius: 0.1, length: 0.5, material: glass}
  - {type: prism, vertices: [*origin, [0.4, 0, 0], [0, 0.4, 0]], axis: z, height: 0.3, sidewall_angle: 5,
     material: glass}
  - {type: formula, define: {s: x + y}, inside: s < 0, x: *span, y: *span, z: *span, material: glass}
  - {type: mesh, file: corner.stl, unit: cm, scale: 30, material: glass}
  - {type: mesh, file: corner.stl, scale: [0.3, 0.3, 0.3], material: glass}
sources:
  dipoles:
    - {type: dipole, at: [0, 0, -0.5], moment: [1, 0, 0]}
    - {type: magnetic_dipole, at: [0, 0, -0.5], moment: [0, 1, 0]}
  beam: {type: gaussian_beam, direction: -x, polarization: rcp, waist: 2, focus: *origin}
monitors:
  point: {type: probe, at: *origin, field: total}
  through: {type: flux, z: [0, 0], field: total}
  fields: {type: fields, x: *span, field: scattered, tensors: true}
  far: {type: far_field, theta: [0, 90], phi: 0}
  lost: {type: absorption, objects: [cube, 2]}
  emitted: {type: emission}
---
title: Regions of total field
frequency: 200 MHz
domain: {x: &open {range: [-1, 1], boundary: pml}, y: *open, z: *open}
grid: {step: 0.125, pml_cells: 3}
sources:
  box:
    <<: &wave {type: plane_wave, direction: +z, polarization: p}
    total_field: {type: box, x: &span [-0.5, 0.5], y: *span, z: *span}
  sphere: {<<: *wave, total_field: {type: sphere, center: &origin [0, 0, 0], radius: 0.5}}
  ellipsoid: {<<: *wave, total_field: {type: ellipsoid, center: *origin, radii: [0.5, 0.5, 0.5]}}
  cylinder: {<<: *wave, total_field: {type: cylinder, axis: z, center: *origin, radius: 0.5, length: 1}}
  cone: {<<: *wave, total_field: {type: cone, axis: z, center: *origin, radius: 0.5, length: 1}}
  prism: {<<: *wave, total_field: {type: prism, vertices: [*origin, [0.9, 0, 0], [0, 0.9, 0]], height: 0.5}}
  formula: {<<: *wave, total_field: {type: formula, inside: [x < 1], x: *span, y: *span, z: *span}}
  mesh: {<<: *wave, total_field: {type: mesh, file: corner.stl, scale: 1.3, translate: [-0.5, -0.5, -0.5]}}
monitors:
  sections: {type: scattering}
---
method: fdtd
frequency: 1 GHz
domain: {z: {range: [0, 0.3], boundary: pml}}
grid: {step: 0.01}
sources: {sheet: {type: dipole, at: [0, 0, 0.15], moment: [1, 0, 0]}}
time: {step: 10 ps, steps: 1000, tolerance: 1e-3, precision: double, checkpoint: 1 min, pulse: gaussian}
monitors:
  movie: {type: fields, every: 10}
  stored: {type: energy, every: 1 ns}
