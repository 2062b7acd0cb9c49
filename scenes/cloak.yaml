# The cloak of Rumpf et al. 2014, section 5.3, around a conductor and between conducting walls. The frequency and
# the walls' spacing are our choice. --set cloak=0 removes the shell.
title: Cylindrical cloak between walls
frequency: 2 GHz
parameters: {a: 0.10, b: 0.45, cloak: 1}
domain:
  x: {range: [-0.6, 0.6], boundary: pml}
  y: {range: [-0.55, 0.55], boundary: dirichlet}
grid: {step: 2.5 mm}
materials:
  shell:   # eq. 58, solved for the virtual radius
    define:
      r: sqrt(x^2 + y^2)
      scale: if(cloak, b*(r - a)/(b - a)/r, 1)
    virtual_position: [scale*x, scale*y, z]
objects:
  - {type: cylinder, axis: z, center: [0, 0, 0], radius: b, material: shell}
  - {type: cylinder, axis: z, center: [0, 0, 0], radius: a, material: pec}
sources:
  wave: {type: plane_wave, direction: +x, polarization: [0, 1, 0]}
monitors:
  rt: {type: diffraction}
  behind: {type: probe, at: [0.55, 0, 0], field: scattered}
  aside: {type: probe, at: [0.55, 0.3, 0], field: scattered}
expect:
  # An ideal cloak maps the conductor to a line, which scatters nothing: the wave goes on as it came, at 1 V/m.
  # The goal is an error in the field of 5% in the plane wave, and 10% at any point.
  - {name: plane wave restored, value: "rt.transmitted.0,0.E.1", equals: 1, within: 0.05}
  - {name: no reflection, value: rt.R, below: 0.05^2}
  - {name: no shadow, value: abs(behind.E.1), below: 0.1}
  - {name: no ripple, value: abs(aside.E.1), below: 0.1}
  # The bare conductor blocks 18% of the channel. By the optical theorem and the Mie series, it takes about 0.14 of
  # the amplitude out of the plane wave; the walls' images change that a little.
  - {name: bare conductor, parameters: {cloak: 0}, value: "abs(rt.transmitted.0,0.E.1 - 1)", above: 0.1}
  - {name: bare shadow, parameters: {cloak: 0}, value: abs(behind.E.1), above: 0.25}
