# Between parallel polarisers the cell passes sin²(90° √(1 + u²)) / (1 + u²), with u = 2 depth (ne - no) / wavelength
# (Gooch and Tarry, 1975). That leaves out reflection, so the glass is matched to the liquid crystal.
title: Twisted nematic cell at its first dark thickness
length_unit: um
wavelength: 0.55
parameters: {no: 1.5, ne: 1.6, u: sqrt(3), depth: u*0.55/(2*(ne - no))}
domain:
  z: {range: [-0.2, depth + 0.2], boundary: pml}
grid: {step: 4 nm}
materials:
  glass: {index: (no + ne)/2}
  nematic:
    index: {ordinary: no, extraordinary: ne}
    optic_axis: [cosd(90*z/depth), sind(90*z/depth), 0]
background: glass
objects:
  - {type: box, z: [0, depth], material: nematic}
sources:
  light: {type: plane_wave, direction: +z, polarization: p}
monitors:
  rt: {type: diffraction}
expect:
  - {name: dark, value: "rt.transmitted.0,0.p", below: 0.0001}
  - {name: turned by 90°, value: "rt.transmitted.0,0.s", above: 0.997}
  - {name: too thin, parameters: {u: 1}, value: "rt.transmitted.0,0.p", equals: 0.31656, within: 0.002}
  - {name: first leak, parameters: {u: 2.7}, value: "rt.transmitted.0,0.p", equals: 0.11634, within: 0.002}
