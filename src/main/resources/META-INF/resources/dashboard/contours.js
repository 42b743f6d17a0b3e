import {INK, MARGIN, PALETTE, canvas, extent, frame, legend, padded, pathThrough, widthOf} from './chart.js';
import {regions} from './density.js';
import {menu, offer} from './page.js';
import {parameterNamed} from './words.js';

const SHARES = [0.95, 0.68];
const DASHES = [undefined, '6 3', '2 3', '8 3 2 3'];

/** The axes hold still until the contours leave them or fill under this share, so that they are seen to shrink. */
const LEAST_FILL = 0.55;

/** Another analysis widens the axes by at most this share of the chosen one's contour on each side, and is cut off beyond. */
const ROOM_FOR_OTHERS = 0.25;

/** @type {{key: string, ranges: Pair[]}} */
let view = {key: '', ranges: []};

/** @param {Analysis} analysis */
export function offerAxes(analysis) {
  const names = analysis.parameters.map(({name}) => name);
  ['x', 'y'].forEach((id, axis) => offer(id, names, name => parameterNamed(analysis, name).symbol, analysis.plane[axis]));
}

/** @param {Analysis} analysis */
export function chosenAxes(analysis) {
  return ['x', 'y'].map(id => parameterNamed(analysis, menu(id).value));
}

/**
 * @param {Record<string, number[][]>} samples by analysis
 * @param {Analysis[]} analyses
 * @param {Analysis} current the one that the axes are fitted to
 * @param {Described[]} axes
 * @param {Counts} truth
 */
export function drawContours(samples, analyses, current, axes, truth) {
  const estimates = analyses.map(({estimate}) => estimate);
  const chosen = current.estimate.analysis;
  const pair = axes.map(({name}) => name);
  const drawn = estimates.filter(estimate => (estimate.n > 0 || estimate.probes) && Object.hasOwn(samples, estimate.analysis));
  const coordinates = pair.map(name => coordinateOf(name, drawn));
  const shown = drawn.map(estimate => ({
    estimate,
    ...styleOf(estimates.indexOf(estimate)),
    regions: regionsOf(samples[estimate.analysis], estimate, coordinates),
  }));
  const marked = pair.every(name => name in truth) ? [pair.map((name, axis) => coordinates[axis].of(truth[name]))] : [];
  const outermost = shown.flatMap(each => each.regions[0].flat());

  const key = legend('contours', [
    ...shown.map(({estimate, colour, dash}) => ({text: analyses[estimates.indexOf(estimate)].title, colour, dash})),
    ...marked.map(() => ({text: 'truth', colour: INK, mark: '✕'})),
  ]);
  const width = widthOf('contours');
  const height = key.height + Math.min(430, 0.9 * width);
  const svg = canvas('contours', height).attr('data-shows', '68% and 95% contours');
  if (outermost.length === 0) {
    svg.append('text').attr('x', MARGIN.left).attr('y', 40).text('Choose two different parameters.');
    return;
  }
  key.draw(svg);
  const own = shown.find(({estimate}) => estimate.analysis === chosen)?.regions[0].flat() ?? [];
  const [x, y] = follow([chosen, ...pair].join(), [...own.length ? own : outermost, ...marked], outermost)
      .map((range, axis) => coordinates[axis].scale(range));
  const box = {left: MARGIN.left, right: width - MARGIN.right, top: key.height, bottom: height - MARGIN.bottom};
  const inside = frame(svg, box, x, axes[0].caption, y, axes[1].caption);
  /** @param {number[]} point */
  const pixel = point => [x(coordinates[0].valueAt(point[0])), y(coordinates[1].valueAt(point[1]))];

  // The main analysis last, and so on top.
  shown.reverse().forEach(each => fillRegions(inside, each.regions, pixel, each.estimate.analysis, each));
  marked.forEach(point => inside.append('path').attr('class', 'truth').attr('transform', `translate(${pixel(point)})`)
      .attr('d', 'M-5-5L5 5M-5 5L5-5').attr('stroke', INK).attr('stroke-width', 2));
}

/** @param {number} index of an analysis */
export function styleOf(index) {
  return {colour: PALETTE[index % PALETTE.length], dash: DASHES[index % DASHES.length]};
}

/** Where a density is estimated and drawn: in logarithms, if every prior is. @param {string} name @param {Estimate[]} estimates */
export function coordinateOf(name, estimates) {
  const inLogs = estimates.length > 0 && estimates.every(({priors}) => priors[name].startsWith('log-'));
  const [of, valueAt] = inLogs ? [Math.log, Math.exp] : [Number, Number];
  return {
    of,
    valueAt,
    /** @param {number[]} range */
    scale: range => inLogs ? d3.scaleLog(range.map(valueAt), [0, 1]) : d3.scaleLinear(range, [0, 1]),
    /** @param {Estimate} estimate */
    bounds: ({priors}) => priors[name].match(/uniform\((.*),(.*)\)/)?.slice(1).map(end => of(Number(end))) ?? [-Infinity, Infinity],
  };
}

/** @param {number[][]} samples @param {Estimate} estimate @param {ReturnType<typeof coordinateOf>[]} coordinates */
export function regionsOf(samples, estimate, coordinates) {
  const points = samples.map(point => point.map((value, axis) => coordinates[axis].of(value)));
  return regions(points, coordinates.map(({bounds}) => bounds(estimate)), SHARES);
}

/**
 * @param {Drawing} parent @param {Pair[][][]} levels @param {(point: number[]) => number[]} pixel
 * @param {string} analysis @param {ReturnType<typeof styleOf>} style
 */
export function fillRegions(parent, levels, pixel, analysis, {colour, dash}) {
  levels.forEach((rings, i) => parent.append('path')
      .attr('d', rings.map(ring => `${pathThrough(ring.map(pixel))}Z`).join(''))
      .attr('data-analysis', analysis).attr('data-share', SHARES[i])
      .attr('data-area', Math.abs(d3.sum(rings, d3.polygonArea)))
      .attr('fill', colour).attr('fill-opacity', dash ? 0.08 : 0.35).attr('fill-rule', 'evenodd')
      .attr('stroke', colour).attr('stroke-width', 1.5).attr('stroke-dasharray', dash ?? null));
}

/** @param {string} key of what is drawn @param {number[][]} essential points @param {number[][]} others */
function follow(key, essential, others) {
  const extents = [0, 1].map(axis => {
    const own = extent(essential.map(point => point[axis]));
    const [least, most] = padded(own, ROOM_FOR_OTHERS);
    return extent([...own, ...others.map(point => Math.max(least, Math.min(most, point[axis])))]);
  });
  const fit = view.key === key && extents.every(([low, high], axis) => {
    const [start, end] = view.ranges[axis];
    return low >= start && high <= end && high - low > LEAST_FILL * (end - start);
  });
  if (!fit) view = {key, ranges: extents.map(range => padded(range, 0.12))};
  return view.ranges;
}
