DATA:
  - type: tabulated nk
    data: |
      0.4 1.5 0.1
      2 1.4 0
