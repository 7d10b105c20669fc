# method.yaml with a profile and a specification. The limits are examples.
technique: gc-programmed
indexing:
  firstCarbon: 9
  spiked: true
identification:
  compounds:
    - {name: limonene, index: 1029}
    - {name: octanol, index: 1071}
    - {name: carvone, index: 1243}
quantitation:
  unit: mg/l
  internalStandard: octanol
  weighting: inverse-amount
  analytes:
    - {name: limonene, levels: [10, 25, 50, 100]}
    - {name: carvone, levels: [10, 25, 50, 100]}
suitability:
  peaks:
    - {name: limonene, leastResolution: 1.5, leastPlates: 20000}
profile:
  basis: all-peaks
  reportingThresholdPercent: 0.05
specification:
  name: Simulated oil
  limits:
    - {name: carvone, measure: amount, least: 300, most: 500}
    - {name: limonene, measure: area-percent, least: 70, most: 80}
