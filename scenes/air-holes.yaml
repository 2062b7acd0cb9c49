# Rows of air holes, far closer than a wavelength, act as a uniaxial crystal. The sweep solves the drilled slab and then
# that crystal, and both must reflect as the Airy formula says of the crystal.
title: An air-hole metamaterial beside its effective crystal
length_unit: mm
wavelength: 1
parameters:
  drilled: 1
  host: 6
  pitch: 0.025
  rows: 12
  radius: 0.3*pitch
  air: pi*(radius/pitch)^2
  # E along the holes sees the mean, and E across them Maxwell Garnett's value.
  along: air + (1 - air)*host
  across: host*(1 + host + air*(1 - host))/(1 + host - air*(1 - host))
  R_along: 1 - 1/(1 + (along - 1)^2/(4*along)*sin(2*pi*sqrt(along)*rows*pitch)^2)
  R_across: 1 - 1/(1 + (across - 1)^2/(4*across)*sin(2*pi*sqrt(across)*rows*pitch)^2)
sweep: {drilled: [1, 0]}
domain:
  x: {range: [-pitch/2, pitch/2], boundary: periodic}
  z: {range: [-2*pitch, (rows + 2)*pitch], boundary: pml}
grid: {step: pitch/20}
materials:
  slab: {epsilon: ["if(drilled, host, across)", "if(drilled, host, along)", "if(drilled, host, across)"]}
  hole: {epsilon: ["if(drilled, 1, across)", "if(drilled, 1, along)", "if(drilled, 1, across)"]}
objects:
  - {type: box, z: [0, rows*pitch], material: slab}
  - type: cylinder
    axis: y
    center: [0, 0, pitch/2]
    radius: radius
    material: hole
    repeat: {step: [0, 0, pitch], count: rows}
sources:
  along: {type: plane_wave, direction: +z, polarization: [0, 1, 0]}
  across: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}
monitors:
  rt: {type: diffraction}
  fields: none
expect:
  - {source: along, value: rt.R, equals: R_along, within: 0.005}
  - {source: across, value: rt.R, equals: R_across, within: 0.005}
