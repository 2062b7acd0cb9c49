# The extraordinary beam leaves the normal by atan((no² - ne²)/(no² + ne²)) where the optic axis is at 45°.
title: A beam splits in calcite
length_unit: um
wavelength: 0.59
parameters: {depth: 4}
domain:
  x: {range: [-2.5, 2.5], boundary: pml}
  z: {range: [-0.2, depth + 0.2], boundary: pml}
grid: {step: 0.02}
materials:
  calcite:
    index: {ordinary: {file: materials/calcite-o.yml}, extraordinary: {file: materials/calcite-e.yml}}
    optic_axis: [-1, 0, 1]
objects:
  - {type: box, z: [0, .inf], material: calcite}
sources:
  ordinary: {type: gaussian_beam, direction: +z, polarization: s, waist: 1}
  extraordinary: {type: gaussian_beam, direction: +z, polarization: p, waist: 1}
monitors:
  left: {type: probe, at: [-1, 0, depth]}
  middle: {type: probe, at: [0, 0, depth]}
  right: {type: probe, at: [1, 0, depth]}
expect:
  # The logarithm of a Gaussian is a parabola, so three points give its centre.
  - name: walk-off in degrees
    source: extraordinary
    value: atand(ln(abs(right.H.1/left.H.1))/(2*ln(abs(middle.H.1^2/(left.H.1*right.H.1))))/depth)
    equals: atand((1.6584^2 - 1.4864^2)/(1.6584^2 + 1.4864^2))
    within: 0.1
  - {name: no walk-off, source: ordinary, value: abs(right.E.1/left.E.1), equals: 1, within: 0.001}
