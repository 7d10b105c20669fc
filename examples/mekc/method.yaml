# Muijselaar's conditions: 50 mM SDS in a capillary of 50.05 cm, at 20 kV.
technique: mekc
conditions:
  phase: SDS
  surfactantMM: 50
  temperatureC: 25
  voltageKV: 20
indexing:
  holdUpTimeMin: 3.30
electrophoresis:
  detectorLengthCm: 45.45
  totalLengthCm: 50.05
