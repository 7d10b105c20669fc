"""Writes this folder's simulated runs and library. It needs NumPy and SciPy, and always gives the same files.

The spectra are sketches: each has a compound's well-known main ions at rough intensities. They are no reference data.
"""
from pathlib import Path

import numpy as np
from scipy.io import netcdf_file

HERE = Path(__file__).parent
MASSES = np.arange(38, 251)
TIMES_MIN = np.arange(0.9, 6.9, 1 / 210)  # 3.5 scans a second
SIGMA_MIN = 0.017
THRESHOLD = 40  # counts; the detector stores nothing weaker

# Name, index in the library (None: not in it), index in the oil, area in the oil in counts times seconds, main ions.
COMPOUNDS = [
    ("alpha-thujene", 926, None, 0, "93:100 91:55 77:45 92:35 79:12 136:10 41:10 105:5 121:3 65:6"),
    ("alpha-pinene", 934, 934.5, 4e6, "93:100 92:38 91:42 77:30 79:24 121:13 105:11 136:8 41:15 80:10 67:8 53:7"),
    ("camphene", 949, 949.5, 1.5e6, "93:100 121:70 79:38 91:33 107:29 67:27 77:24 95:21 41:22 136:14 68:17 53:10"),
    ("beta-pinene", 977, 978, 2e6, "93:100 41:45 69:35 91:28 79:24 77:22 121:12 136:9 94:13 67:9 53:8 107:4"),
    ("myrcene", 990, 991, 8e5, "41:100 93:90 69:75 91:20 79:15 77:13 53:12 67:11 121:5 136:4 107:3"),
    ("3-carene", 1010, None, 0, "93:100 91:45 79:34 77:33 92:29 80:27 121:20 136:17 105:14 41:16 43:12 67:9"),
    ("limonene", 1029, 1029, 3e6, "68:100 67:70 93:68 79:33 94:29 136:22 121:22 107:20 53:21 91:20 92:22 77:17 41:18"),
    ("1,8-cineole", 1032, 1031.5, 4.5e6, "43:100 81:60 108:50 71:45 111:42 84:38 154:35 139:30 69:33 93:30 55:26 96:23 41:28"),
    ("linalool", 1099, 1100, 6e5, "71:100 93:75 55:60 41:60 43:58 69:42 80:30 121:21 67:19 83:17 136:8 107:6"),
    ("camphor", 1144, 1145, 5e6, "95:100 81:72 41:50 108:42 69:37 55:33 83:33 109:30 152:30 67:20 137:4"),
    ("borneol", 1167, 1168, 1e6, "95:100 110:20 41:15 55:10 67:9 93:9 139:7 121:6 136:5 69:8 43:10"),
    ("carvacrol", None, 1300.5, 7e5, "135:100 150:33 91:15 107:10 115:9 77:8 117:7 79:4 51:3 39:4"),
    ("beta-caryophyllene", 1419, 1420, 1.2e6, "93:100 133:90 91:82 41:75 79:72 69:70 105:58 107:46 120:42 161:36 147:30 189:22 175:11 204:9"),
]


def spectrum(ions, carbons=10):
    """Shares of the total current at MASSES. Each ion gets its carbon-13 isotope."""
    shares = np.zeros(len(MASSES))
    for mass, intensity in ions:
        shares[mass - MASSES[0]] += intensity
        shares[mass - MASSES[0] + 1] += intensity * 0.011 * min(carbons, mass / 14)
    return shares / shares.sum()


def parse(text):
    return [tuple(map(int, pair.split(":"))) for pair in text.split()]


def alkane(carbons):
    alkyls = [(14 * n + 1, 100 * 0.55 ** abs(n - 4) if n > 3 else 85) for n in range(3, carbons - 1)]
    alkenyls = [(mass - 2, 0.25 * intensity) for mass, intensity in alkyls]
    return spectrum(alkyls + alkenyls + [(14 * carbons + 2, 60 / carbons)], carbons)


def write_run(name, sample, peaks, seed):
    """An ANDI-MS file of peaks, each an index, an area and a spectrum, over air, column bleed and counting noise."""
    random = np.random.default_rng(seed)
    counts = np.outer(np.ones(len(TIMES_MIN)), 8 + 600 * spectrum([(40, 3), (44, 2)], 0))
    counts += np.outer(60 * TIMES_MIN**2, spectrum([(207, 100), (73, 30), (96, 12), (133, 9), (191, 11)], 5))
    for index, area, shares in peaks:
        offset = (TIMES_MIN - 1.2 - 0.009 * (index - 900)) / SIGMA_MIN
        counts += np.outer(area / 60 / (SIGMA_MIN * np.sqrt(2 * np.pi)) * np.exp(-(offset**2) / 2), shares)
    counts = np.round(counts + random.normal(size=counts.shape) * np.sqrt(25 * counts))
    counts[counts < THRESHOLD] = 0
    scans, columns = np.nonzero(counts)
    ions = np.bincount(scans, minlength=len(TIMES_MIN))
    with netcdf_file(HERE / name, "w") as file:
        file.experiment_title = sample
        file.createDimension("scan_number", len(TIMES_MIN))
        file.createDimension("point_number", len(scans))
        for variable, kind, dimension, values in [
            ("scan_acquisition_time", "d", "scan_number", 60 * TIMES_MIN),
            ("total_intensity", "d", "scan_number", counts.sum(axis=1)),
            ("scan_index", "i", "scan_number", np.cumsum(ions) - ions),
            ("point_count", "i", "scan_number", ions),
            ("mass_values", "h", "point_number", MASSES[columns]),
            ("intensity_values", "f", "point_number", counts[scans, columns]),
        ]:
            file.createVariable(variable, kind, (dimension,))[:] = values
        file.variables["total_intensity"].units = "counts"


def write_library():
    """The spectra as another instrument might give them: each ion differs by about 12%."""
    random = np.random.default_rng(3)
    with open(HERE / "terpenes.msp", "w", newline="\n") as file:
        for name, index, _, _, ions in COMPOUNDS:
            if index is None:
                continue
            shares = spectrum(parse(ions)) * random.lognormal(0, 0.12, len(MASSES))
            pairs = [f"{mass} {round(999 * share / shares.max())}" for mass, share in zip(MASSES, shares) if share > 0]
            file.write(f"Name: {name}\nRI: {index}\nScale: alkanes\nComments: simulated, not reference data\n")
            file.write(f"Num Peaks: {len(pairs)}\n{'; '.join(pairs)}\n\n")


write_run("alkanes.cdf", "alkanes C9 to C15 (simulated)", [(100 * n, 3e6, alkane(n)) for n in range(9, 16)], seed=1)
oil = [(index, area, spectrum(parse(ions))) for _, _, index, area, ions in COMPOUNDS if index]
write_run("oil.cdf", "rosemary oil by GC-MS (simulated)", oil, seed=2)
write_library()
