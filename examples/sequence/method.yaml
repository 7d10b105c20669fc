# Two terpenes against an internal standard. The alkanes from C9 on are spiked into every solution.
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
