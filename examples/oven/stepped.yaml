# A programme that the model has not seen.
conditions: {phase: DB-5}
column: {lengthM: 30, diameterMm: 0.25, filmUm: 0.25}
carrier: {gas: helium, flowMlMin: 1.0, outlet: vacuum}
oven:
  startC: 50
  holdMin: 1
  ramps:
    - {rateKPerMin: 10, toC: 85, holdMin: 6}
    - {rateKPerMin: 15, toC: 200, holdMin: 1}
indexing: {series: alkanes}
