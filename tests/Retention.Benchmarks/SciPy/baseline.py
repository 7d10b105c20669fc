"""Integrates chromatograms with SciPy, as the yardstick for the speed of `retention`.

    baseline.py analyze FILE.csv... --json

Each file has a row of headings, then time in minutes and signal. The output has the shape of `retention analyze --json`.
The baseline is Eilers' asymmetric least squares, refined with the peaks masked. Peaks come from `find_peaks`.
The constants suit the benchmarks' simulated traces of 18,000 points.
"""

import os

# The matrices are narrow bands, so more BLAS threads would add CPU time and no speed. This must precede NumPy's import.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import json
import sys
from typing import TypedDict

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import integrate, linalg, ndimage, signal

Vector = NDArray[np.float64]

# For white noise, the standard deviation is 1.05 times the median absolute difference between neighbours.
SIGMA_PER_MEDIAN_STEP = 1.05
SMOOTHING_POINTS = 15
SMOOTHING_DEGREE = 2

# Asymmetric least squares: points above the curve hardly count, so it sinks to the lower edge of the noise.
ASYMMETRIC_PASSES = 10
ASYMMETRIC_PENALTY = 1e7
WEIGHT_ABOVE = 0.001

# With the peaks and a margin around them masked, an even fit lifts the curve to the middle of the noise.
MASKED_PASSES = 4
MASKED_PENALTY = 1e8
MASK_SIGMAS = 4
MASK_MARGIN_POINTS = 25
WEIGHT_MASKED = 1e-9

PEAK_SIGMAS = 8
SECONDS_PER_MINUTE = 60


class Peak(TypedDict):
    """The area is in the signal's unit times seconds."""

    timeMin: float
    height: float
    area: float


def whittaker(values: Vector, weights: Vector, penalty: float) -> Vector:
    """Solves (W + penalty D'D) z = W values, where D takes second differences."""
    second_difference = (1.0, -2.0, 1.0)
    rows_of_d = values.size - 2
    lower_bands = np.zeros((3, values.size))
    for offset in range(3):
        for start in range(3 - offset):
            product = second_difference[start] * second_difference[start + offset]
            lower_bands[offset, start : start + rows_of_d] += penalty * product
    lower_bands[0] += weights
    solution: Vector = linalg.solveh_banded(lower_bands, weights * values, lower=True, check_finite=False)
    return solution


def smooth(values: Vector) -> Vector:
    smoothed: Vector = signal.savgol_filter(values, SMOOTHING_POINTS, SMOOTHING_DEGREE)
    return smoothed


def estimate_baseline(values: Vector, sigma: float) -> Vector:
    curve = whittaker(values, np.ones_like(values), ASYMMETRIC_PENALTY)
    for _ in range(ASYMMETRIC_PASSES - 1):
        curve = whittaker(values, np.where(values > curve, WEIGHT_ABOVE, 1 - WEIGHT_ABOVE), ASYMMETRIC_PENALTY)
    for _ in range(MASKED_PASSES):
        residuals = smooth(values - curve)
        stands_out = np.abs(residuals - np.median(residuals)) > MASK_SIGMAS * sigma
        in_peak = ndimage.binary_dilation(stands_out, iterations=MASK_MARGIN_POINTS)
        curve = whittaker(values, np.where(in_peak, WEIGHT_MASKED, 1.0), MASKED_PENALTY)
    return curve


def find_limit(flank: Vector) -> int:
    """Counts the points from the apex, flank[0], to where the flank meets the baseline, or else to its end."""
    on_baseline = np.flatnonzero(flank <= 0)
    return int(on_baseline[0]) if on_baseline.size else flank.size - 1


def measure_peaks(times_min: Vector, values: Vector) -> list[Peak]:
    sigma = SIGMA_PER_MEDIAN_STEP * float(np.median(np.abs(np.diff(values))))
    corrected = values - estimate_baseline(values, sigma)
    smoothed = smooth(corrected)
    apexes, _ = signal.find_peaks(smoothed, height=PEAK_SIGMAS * sigma, prominence=PEAK_SIGMAS * sigma)

    peaks: list[Peak] = []
    left_valley = 0
    for number, apex in enumerate(apexes):
        is_last = number == len(apexes) - 1
        right_valley = values.size - 1 if is_last else apex + int(np.argmin(smoothed[apex : apexes[number + 1]]))
        start = apex - find_limit(smoothed[left_valley : apex + 1][::-1])
        end = apex + find_limit(smoothed[apex : right_valley + 1])
        area = SECONDS_PER_MINUTE * integrate.trapezoid(corrected[start : end + 1], times_min[start : end + 1])
        peaks.append(Peak(timeMin=float(times_min[apex]), height=float(corrected[apex]), area=float(area)))
        left_valley = right_valley
    return peaks


def analyze(path: str) -> list[Peak]:
    table = pd.read_csv(path).to_numpy()
    return measure_peaks(table[:, 0], table[:, 1])


def main() -> None:
    parser = argparse.ArgumentParser(description="Integrates chromatograms with SciPy.")
    parser.add_argument("verb", choices=["analyze"])
    parser.add_argument("files", nargs="*", metavar="FILE.csv")
    parser.add_argument("--json", action="store_true", help="accepted for likeness; the output is always JSON")
    files: list[str] = parser.parse_args().files
    sys.stdout.write(json.dumps({"runs": [{"peaks": analyze(path)} for path in files]}) + "\n")


if __name__ == "__main__":
    main()
