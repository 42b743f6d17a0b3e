"""A plain SALT3 fit with numpy and scipy, as the baseline for the fitter's speed. Prints its fits a second.

Usage: salt3-scipy.py MODEL BANDPASSES OBJECTS PHOTOMETRY
"""
import csv
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from scipy.interpolate import CubicSpline, RectBivariateSpline
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import least_squares

model, bandpasses, objects, photometry = sys.argv[1:]


def surface(name, degree):
    phase, wavelength, value = np.loadtxt(f"{model}/salt3_{name}.dat.gz", unpack=True)
    phases, wavelengths = np.unique(phase), np.unique(wavelength)
    return RectBivariateSpline(phases, wavelengths, value.reshape(len(phases), -1), kx=degree, ky=degree)


M0, M1 = surface("template_0", 3), surface("template_1", 3)
V0, V1, C01 = (surface(name, 1) for name in ("lc_variance_0", "lc_variance_1", "lc_covariance_01"))
DISPERSION = np.loadtxt(f"{model}/salt3_color_dispersion.dat.gz", unpack=True)
terms = np.loadtxt(f"{model}/salt3_color_correction.dat.gz", usecols=0, comments="S")[1:]
COLOUR_LAW = np.polynomial.Polynomial([0, 1 - terms.sum(), *terms])
DUST = CubicSpline(
    1e4 / np.array([np.inf, 26500, 12200, 6000, 5470, 4670, 4110, 2700, 2600]),
    [0, 0.265, 0.829, 2.688, 3.055, 3.806, 4.315, 6.265, 6.591],
    bc_type="natural")


def bandpass(name):
    wavelength, transmission = np.loadtxt(f"{bandpasses}/{name}.dat", usecols=(0, 1), unpack=True)
    wavelength = wavelength * (10 if wavelength.max() < 2500 else 1)
    inside = wavelength[transmission > 1e-3 * transmission.max()]
    grid = np.arange(inside[0], inside[-1], 10.0)
    return grid, np.interp(grid, wavelength, transmission)


def band_fit(rows, z, mwebv, peak, x1):
    """One band's whitened residuals as a function of the parameters, with the errors that these two give."""
    grid, transmission = BANDS[rows[0]["band"]]
    rest, mean = grid / (1 + z), np.average(grid, weights=transmission) / (1 + z)
    rows = [row for row in rows if -15 <= (float(row["mjd"]) - peak) / (1 + z) <= 45]
    if not rows or not 3500 <= mean <= 8000:
        return None
    mjd, flux, error = (np.array([float(row[name]) for row in rows]) for name in ("mjd", "flux", "fluxErr"))
    weights = transmission * grid * 10 ** (-0.4 * mwebv * DUST(1e4 / grid)) / np.sum(transmission * 0.10885 / grid)
    weights *= 1e-12 / (1 + z) * 10 ** (0.4 * float(rows[0]["zp"]))
    law = -COLOUR_LAW((rest - 4302.57) / (5428.55 - 4302.57))
    phase = (mjd - peak) / (1 + z)
    variance = V0(phase, mean) + 2 * x1 * C01(phase, mean) + x1 ** 2 * V1(phase, mean)
    average = np.average(M0(phase, rest) + x1 * M1(phase, rest), axis=1, weights=transmission)
    shared = flux * np.interp(mean, *DISPERSION)
    root = cholesky(np.diag(error ** 2 + flux ** 2 * abs(variance[:, 0]) / average ** 2) + np.outer(shared, shared), lower=True)

    def residuals(t0, log_x0, x1, c):
        phase = (mjd - t0) / (1 + z)
        spectra = (M0(phase, rest) + x1 * M1(phase, rest)) * 10 ** (-0.4 * c * law)
        return solve_triangular(root, flux - np.exp(log_x0) * spectra @ weights, lower=True)

    return residuals


def fit(target, rows):
    z = float(target["zHel"])
    guess = [float(max(rows, key=lambda row: float(row["flux"]))["mjd"]), np.log(1e-5 / z ** 2), 0, 0]
    for _ in range(3):
        bands = [band_fit([row for row in rows if row["band"] == band], z, float(target["mwebv"]), guess[0], guess[2])
                 for band in {row["band"] for row in rows}]
        guess = least_squares(lambda p: np.concatenate([band(*p) for band in bands if band]), guess, x_scale=[1, 0.1, 1, 0.1]).x
    return guess


epochs = sorted(csv.DictReader(open(photometry)), key=lambda row: float(row["mjd"]))
BANDS = {name: bandpass(name) for name in {row["band"] for row in epochs}}
curves = [(target, [row for row in epochs if row["id"] == target["id"]]) for target in csv.DictReader(open(objects))]
began = time.process_time()
fits = [fit(*curve) for curve in curves]
print(len(fits) / (time.process_time() - began), fits[0][2], fits[0][3])
