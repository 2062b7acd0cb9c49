# Calcite at room temperature, the extraordinary index. The coefficients are those of G. Ghosh, Opt. Commun. 163, 95 (1999).
DATA:
  - type: formula 2
    wavelength_range: 0.204 2.172
    coefficients: 0.35859695 0.8242783 0.0106689543 0.14429128 120
