# --set cells=N changes the graded grid.
title: A 20 nm slit in a gold film, repeated every 5 um
length_unit: nm
wavelength: 633
parameters: {cells: 15}
domain:
  x: {range: [-2500, 2500], boundary: periodic}
  z: {range: [-300, 400], boundary: pml}
grid: {cells_per_wavelength: cells}
materials:
  gold: {epsilon: -11.685-1.2672j}
objects:
  - {type: box, z: [0, 100], material: gold}
  - {type: box, x: [-10, 10], z: [0, 100], material: vacuum}
sources:
  p: {type: plane_wave, direction: +z, polarization: p}
monitors:
  rt: {type: diffraction}
