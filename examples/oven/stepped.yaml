# A programme that the model has not seen.
conditions: {phase: DB-5}
column: {lengthM: 30, diameterMm: 0.25, filmUm: 0.25}
carrier: {gas: helium, flowMlMin: 1.0, outlet: vacuum}
oven:
  startC: 50
  holdMin: 1
  ramps:
    - {rateKPerMin: 12, toC: 90}
    - {rateKPerMin: 18, toC: 200, holdMin: 1}
indexing: {series: alkanes}
