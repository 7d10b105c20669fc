# The slow run of the simulated oil.
conditions: {phase: DB-5}
column: {lengthM: 30, diameterMm: 0.25, filmUm: 0.25}
carrier: {gas: helium, flowMlMin: 1.0, outlet: vacuum}
oven:
  startC: 50
  holdMin: 1
  ramps:
    - {rateKPerMin: 4, toC: 200, holdMin: 1}
indexing: {series: alkanes}
