# The director turns by 180° in each period. At half-wave thickness, circular light changes hand and all goes into one
# first order; at any other, a share sin²(π depth (ne - no) / wavelength) does.
title: Liquid-crystal polarisation grating
length_unit: um
wavelength: 0.633
parameters: {no: 1.5, ne: 1.7, period: 4.15, waves: 0.5, depth: waves*0.633/(ne - no)}
domain:
  x: {range: [0, period], boundary: periodic}
  z: {range: [-0.2, depth + 0.2], boundary: pml}
grid: {step: {x: 0.02, z: 0.0125}}
materials:
  glass: {index: (no + ne)/2}
  nematic:
    index: {ordinary: no, extraordinary: ne}
    optic_axis: [cosd(180*x/period), sind(180*x/period), 0]
background: glass
objects:
  - {type: box, z: [0, depth], material: nematic}
sources:
  right: {type: plane_wave, direction: +z, polarization: rcp}
  left: {type: plane_wave, direction: +z, polarization: lcp}
monitors:
  rt: {type: diffraction}
expect:
  - {name: right hand one way, source: right, value: "rt.transmitted.1,0.efficiency", above: 0.98}
  - {name: left hand the other, source: left, value: "rt.transmitted.-1,0.efficiency", above: 0.98}
  - {name: quarter wave, parameters: {waves: 0.25}, value: "rt.transmitted.0,0.efficiency", equals: 0.5, within: 0.01}
