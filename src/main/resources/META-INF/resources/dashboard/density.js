// Credible regions from samples, by a kernel density estimate.

const CELLS = 80;

/** The grid's half-width, in standard deviations. */
const REACH = 5;

/** In standard deviations: near Scott's rule for the thousand or so independent samples that there are. */
const BANDWIDTH = 0.35;

/**
 * The work is done where the samples are round, so that a thin, tilted posterior is not smeared across its width.
 * @param {number[][]} samples equally weighted pairs
 * @param {number[][]} bounds the prior's range along each axis
 * @param {number[]} shares of the posterior to enclose
 * @returns {number[][][][]} for each share, its rings of points
 */
export function regions(samples, bounds, shares) {
  const [mx, my] = [0, 1].map(axis => d3.mean(samples, p => p[axis]));
  const sx = d3.deviation(samples, p => p[0]);
  const slope = d3.mean(samples, p => (p[0] - mx) * (p[1] - my)) / sx ** 2;
  const sy = d3.deviation(samples, p => p[1] - slope * p[0]);
  if (!(sx > 0 && sy > 1e-9 * sx)) return shares.map(() => []);

  const perSd = CELLS / (2 * REACH);
  const toGrid = ([x, y]) => [(x - mx) / sx, (y - my - slope * (x - mx)) / sy].map(sd => CELLS / 2 + perSd * sd);
  const fromGrid = cell => {
    const [u, v] = cell.map(index => (index - CELLS / 2) / perSd);
    return [mx + sx * u, my + slope * sx * u + sy * v];
  };
  const cells = samples.map(sample => toGrid(sample).map(Math.floor))
      .map(([i, j]) => Math.min(i, j) >= 0 && Math.max(i, j) < CELLS ? j * CELLS + i : -1);

  const density = new Float64Array(CELLS * CELLS);
  cells.filter(cell => cell >= 0).forEach(cell => density[cell]++);
  const allowed = density.map((_, cell) =>
      fromGrid([cell % CELLS + 0.5, Math.floor(cell / CELLS) + 0.5]).every((v, axis) => v >= bounds[axis][0] && v <= bounds[axis][1]));
  // Three box blurs of radius r have the variance r (r + 1).
  const radius = Math.sqrt((perSd * BANDWIDTH) ** 2 + 0.25) - 0.5;
  [density, allowed].forEach(data => d3.blur2({data, width: CELLS}, radius));
  // Near a prior's edge part of the kernel lies outside it, and must not thin the density there.
  const corrected = density.map((value, cell) => value / Math.max(allowed[cell], 0.2));

  const heights = cells.map(cell => corrected[cell] ?? 0);
  const clamp = point => point.map((value, axis) => Math.max(bounds[axis][0], Math.min(bounds[axis][1], value)));
  return shares.map(share => d3.contours().size([CELLS, CELLS])
      .contour(corrected, Math.max(1e-6, d3.quantile(heights, 1 - share)))
      .coordinates.flat().map(ring => ring.map(fromGrid).map(clamp)));
}
