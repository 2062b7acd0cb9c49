# Calcite at room temperature, the ordinary index. The coefficients are those of G. Ghosh, Opt. Commun. 163, 95 (1999).
DATA:
  - type: formula 2
    wavelength_range: 0.204 2.172
    coefficients: 0.73358749 0.96464345 0.0194325203 1.82831454 120
