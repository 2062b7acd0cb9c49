DATA:
  - type: formula 4
    wavelength_range: 0.4 2
    coefficients: 2.7 0.02 0 0.02 1 0 0 0 0 -0.01 2
  - type: tabulated k
    data: |
      0.4 1e-6
      2 0
