# The cloak of cloak.yaml in free space. --check prints its scattering width beside the bare conductor's, and
# --set step=2mm shows how it falls as the grid is refined.
title: Cylindrical cloak in free space
frequency: 2 GHz
parameters: {a: 0.10, b: 0.45, cloak: 1, step: 4 mm}
domain:
  x: {range: [-0.52, 0.52], boundary: pml}
  y: {range: [-0.52, 0.52], boundary: pml}
grid: {step: step}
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
  ez: {type: plane_wave, direction: +x, polarization: [0, 0, 1]}
  hz: {type: plane_wave, direction: +x, polarization: [0, 1, 0]}
monitors:
  width: {type: scattering}
expect:
  # The bare widths are from the Mie series, within 1%.
  - {name: bare, parameters: {cloak: 0}, source: ez, value: width.scattering, equals: 0.47569, within: 0.005}
  - {name: bare, parameters: {cloak: 0}, source: hz, value: width.scattering, equals: 0.32376, within: 0.003}
  # An ideal cloak's is zero, which no grid reaches at the singular inner surface. The goal is 10 dB below the bare.
  - {name: cloaked, source: ez, value: width.scattering, below: 0.047569}
  - {name: cloaked, source: hz, value: width.scattering, below: 0.032376}
