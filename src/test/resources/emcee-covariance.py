"""A flat w0-wa fit under a dense covariance, as it is usually done. Prints the seconds for 1,000 effective samples.

Usage: emcee-covariance.py TABLE.csv COVARIANCE.txt STEPS
"""
import sys
import time

import emcee
import numpy as np

WALKERS = 16
LOW, HIGH = np.array([0, -3, -5, 20]), np.array([1, 0, 5, 100])

began = time.perf_counter()
z, mu = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=(1, 2), unpack=True)
precision = np.linalg.inv(np.loadtxt(sys.argv[2], skiprows=1).reshape(len(z), len(z)))
reading = time.perf_counter() - began
grid = np.linspace(0, z.max(), 1000)


def log_posterior(point):
    if (point < LOW).any() or (point > HIGH).any():
        return -np.inf
    omega_m, w0, wa, h0 = point
    dark = (1 + grid) ** (3 * (1 + w0 + wa)) * np.exp(-3 * wa * grid / (1 + grid))
    slowness = (omega_m * (1 + grid) ** 3 + (1 - omega_m) * dark) ** -0.5
    comoving = np.append(0, np.cumsum(slowness[1:] + slowness[:-1])) * grid[1] / 2
    residual = mu - 5 * np.log10((1 + z) * np.interp(z, grid, comoving) * 299792.458 / h0) - 25
    return -residual @ precision @ residual / 2


np.random.seed(0)
steps = int(sys.argv[3])
sampler = emcee.EnsembleSampler(WALKERS, 4, log_posterior)
began = time.perf_counter()
sampler.run_mcmc([0.3, -1, 0, 70] + 0.01 * np.random.standard_normal((WALKERS, 4)), steps)
per_step = (time.perf_counter() - began) / steps
tau = sampler.get_autocorr_time(discard=steps // 5, tol=0).max()
# Three autocorrelation times are burn-in.
print(f"tau {tau:.0f}, {1000 * per_step / WALKERS:.2f} ms a point, {reading:.1f} s to read and invert:",
      reading + per_step * tau * (3 + 1000 / WALKERS))
