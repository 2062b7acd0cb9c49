# A ferrite, biased along z and set in a ceramic of the same permittivity, turns E from x towards y by 45°. It does
# so whichever way the wave travels, so an echo comes back crossed: the heart of an isolator.
title: A 45° Faraday rotator at X band
length_unit: mm
frequency: [9 GHz, 10 GHz, 11 GHz]
parameters: {thickness: 8.71, field: 300 Oe}
domain:
  z: {range: [-5, 15], boundary: pml}
grid: {step: 0.02}
materials:
  ceramic: {epsilon: 14}
  garnet:
    epsilon: 14
    mu_terms:
      type: ferrite
      saturation_magnetization: 800 G
      bias: field
      direction: +z
      linewidth: 45 Oe
      linewidth_frequency: 9.4 GHz
background: ceramic
objects:
  - {type: box, z: [0, thickness], material: garnet}
sources:
  forward: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}
  backward: {type: plane_wave, direction: -z, polarization: [1, 0, 0]}
monitors:
  rt: {type: diffraction}
# Exact: each circular wave sees a plain slab, with μ = 1 + ωm/(ω0 + jαω ∓ ω).
expect:
  - {frequency: 9 GHz, value: &turn "atand(real(rt.transmitted.0,0.E.1/rt.transmitted.0,0.E.0))", equals: 45.325, within: 0.02}
  - {frequency: 10 GHz, value: *turn, equals: 44.981, within: 0.02}
  - {frequency: 11 GHz, value: *turn, equals: 44.562, within: 0.02}
  - {frequency: 10 GHz, value: rt.T, equals: 0.98401, within: 0.0001}
