// Credible regions from samples, by a kernel density estimate.

const CELLS = 80;

/** The grid's half-width, in standard deviations. */
const REACH = 5;

/** In standard deviations: near Scott's rule for the thousand or so independent samples that there are. */
const BANDWIDTH = 0.35;

const PER_SD = CELLS / (2 * REACH);

/** Three box blurs of radius r have the variance r (r + 1). */
const RADIUS = Math.sqrt((PER_SD * BANDWIDTH) ** 2 + 0.25) - 0.5;

/**
 * The work is done where the samples are round, so that a thin, tilted posterior is not smeared across its width.
 * @param {number[][]} samples equally weighted pairs
 * @param {number[][]} bounds the prior's range along each axis
 * @param {number[]} shares of the posterior to enclose
 * @returns {Pair[][][]} for each share, its rings of points
 */
export function regions(samples, bounds, shares) {
  const [mx, my] = [0, 1].map(axis => d3.mean(samples, p => p[axis]) ?? NaN);
  const sx = d3.deviation(samples, p => p[0]) ?? NaN;
  const slope = (d3.mean(samples, p => (p[0] - mx) * (p[1] - my)) ?? NaN) / sx ** 2;
  const sy = d3.deviation(samples, p => p[1] - slope * p[0]) ?? NaN;
  if (!(sx > 0 && sy > 1e-9 * sx)) return shares.map(() => []);

  /** @param {number[]} point */
  const toGrid = ([x, y]) => [(x - mx) / sx, (y - my - slope * (x - mx)) / sy].map(sd => CELLS / 2 + PER_SD * sd);
  /** @param {number[]} cell */
  const fromGrid = cell => {
    const [u, v] = cell.map(index => (index - CELLS / 2) / PER_SD);
    return [mx + sx * u, my + slope * sx * u + sy * v];
  };
  const cells = samples.map(sample => toGrid(sample).map(Math.floor))
      .map(([i, j]) => Math.min(i, j) >= 0 && Math.max(i, j) < CELLS ? j * CELLS + i : -1);

  const density = new Float64Array(CELLS * CELLS);
  cells.filter(cell => cell >= 0).forEach(cell => density[cell]++);
  const allowed = density.map((_, cell) =>
      +fromGrid([cell % CELLS + 0.5, Math.floor(cell / CELLS) + 0.5]).every((v, axis) => v >= bounds[axis][0] && v <= bounds[axis][1]));
  [density, allowed].forEach(data => d3.blur2({data, width: CELLS}, RADIUS));
  const corrected = withinPrior(density, allowed);

  const heights = cells.map(cell => corrected[cell] ?? 0);
  /** @param {number[]} point @returns {Pair} */
  const clamp = ([x, y]) => [within(x, bounds[0]), within(y, bounds[1])];
  return shares.map(share => d3.contours().size([CELLS, CELLS])
      .contour(corrected, Math.max(1e-6, d3.quantile(heights, 1 - share) ?? 0))
      .coordinates.flat().map(ring => ring.map(fromGrid).map(clamp)));
}

/**
 * @param {number[]} samples equally weighted
 * @param {number[]} bounds the prior's range
 * @returns {Pair[]} each position, and the density there over its peak
 */
export function marginal(samples, bounds) {
  const [mean, sd] = [d3.mean(samples) ?? NaN, d3.deviation(samples) ?? NaN];
  if (!(sd > 0)) return [];
  const positions = d3.range(CELLS).map(cell => mean + sd * (cell + 0.5 - CELLS / 2) / PER_SD);
  const tally = d3.rollup(samples, group => group.length, value => Math.floor(CELLS / 2 + PER_SD * (value - mean) / sd));
  const density = Float64Array.from(positions, (_, cell) => tally.get(cell) ?? 0);
  // The share of each cell that the prior allows.
  const allowed = Float64Array.from(positions, at => (within(at + sd / PER_SD / 2, bounds) - within(at - sd / PER_SD / 2, bounds)) * PER_SD / sd);
  const inside = d3.range(CELLS).filter(cell => allowed[cell] > 0);
  [density, allowed].forEach(data => d3.blur(data, RADIUS));
  const corrected = withinPrior(density, allowed);
  const peak = d3.max(inside, cell => corrected[cell]) ?? 1;
  return inside.map(cell => [within(positions[cell], bounds), corrected[cell] / peak]);
}

/**
 * Near a prior's edge part of the kernel lies outside it, and must not thin the density there.
 * @param {Float64Array} density @param {Float64Array} allowed
 */
function withinPrior(density, allowed) {
  return Array.from(density, (value, cell) => value / Math.max(allowed[cell], 0.2));
}

/** @param {number} value @param {number[]} bounds */
function within(value, [low, high]) {
  return Math.max(low, Math.min(high, value));
}
