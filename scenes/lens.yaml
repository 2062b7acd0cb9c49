# The flat far-zone lens of Rumpf et al. 2014, section 5.2. It maps a circular arc around the source onto its flat
# face, so a cylindrical wave leaves it as a plane one. The frequency is our choice. --set lens=0 removes it.
title: Flat far-zone lens
frequency: 3 GHz
parameters: {w: 0.4, g: 0.05, l: 0.1, lens: 1}
domain:
  x: {range: [-0.5, 0.5], boundary: pml}
  y: {range: [-0.1, 0.4], boundary: pml}
grid: {step: 2 mm}
materials:
  glass:
    define:
      height: if(lens, sqrt(g^2 + w^2 - x^2) - g, l)
    virtual_position: [x, g + (y - g)*height/l, z]
    clamp: 15   # the tensors are singular at x = ±w
objects:
  - {type: box, x: [-w, w], y: [g, g + l], material: glass}
sources:
  wire: {type: dipole, at: [0, 0, 0], moment: [0, 0, 1]}
monitors:
  x0: {type: probe, at: [0.0, 0.17, 0]}
  x5: {type: probe, at: [0.05, 0.17, 0]}
  x10: {type: probe, at: [0.1, 0.17, 0]}
  x15: {type: probe, at: [0.15, 0.17, 0]}
  x20: {type: probe, at: [0.2, 0.17, 0]}
  x25: {type: probe, at: [0.25, 0.17, 0]}
expect:
  # The design goal is one phase along the face. A sixteenth of a wave is the usual criterion for the far zone.
  - {name: flat at 5 cm, value: phase(x5.E.2/x0.E.2), equals: 0, within: 22.5}
  - {name: flat at 10 cm, value: phase(x10.E.2/x0.E.2), equals: 0, within: 22.5}
  - {name: flat at 15 cm, value: phase(x15.E.2/x0.E.2), equals: 0, within: 22.5}
  - {name: flat at 20 cm, value: phase(x20.E.2/x0.E.2), equals: 0, within: 22.5}
  - {name: flat at 25 cm, value: phase(x25.E.2/x0.E.2), equals: 0, within: 22.5}
  # With no lens, the phase lags by the difference in distance from the source.
  - name: curved without the lens
    parameters: {lens: 0}
    value: phase(x10.E.2/x0.E.2)
    equals: -360*(hypot(0.1, 0.17) - 0.17)*3 GHz/c0
    within: 1
