import {INK, MARGIN, PALETTE, canvas, frame, legend, padded, widthOf} from './chart.js';
import {regions} from './density.js';

const SHARES = [0.95, 0.68];
const DASHES = [undefined, '6 3', '2 3', '8 3 2 3'];

/** The axes hold still until the contours leave them or fill under this share, so that they are seen to shrink. */
const LEAST_FILL = 0.55;

let view = {pair: '', ranges: []};

/**
 * @param {Record<string, number[][]>} samples by analysis
 * @param {import('./types.js').Estimate[]} estimates
 * @param {import('./types.js').Described[]} axes
 * @param {Record<string, number>} truth
 */
export function drawContours(samples, estimates, axes, truth) {
  const pair = axes.map(({name}) => name);
  const shown = estimates.map((estimate, i) => ({estimate, colour: PALETTE[i % PALETTE.length], dash: DASHES[i % DASHES.length]}))
      .filter(({estimate}) => estimate.n > 0 && Object.hasOwn(samples, estimate.analysis));
  const inLogs = pair.map(name => shown.length > 0 && shown.every(({estimate}) => estimate.priors[name].startsWith('log-')));
  const coordinate = (value, axis) => inLogs[axis] ? Math.log(value) : value;
  const valueAt = (position, axis) => inLogs[axis] ? Math.exp(position) : position;
  for (const each of shown) {
    const bounds = pair.map((name, axis) => boundsOf(each.estimate.priors[name]).map(bound => coordinate(bound, axis)));
    each.regions = regions(samples[each.estimate.analysis].map(point => point.map(coordinate)), bounds, SHARES);
  }
  const marked = pair.every(name => name in truth) ? [pair.map((name, axis) => coordinate(truth[name], axis))] : [];
  const outermost = shown.flatMap(each => each.regions[0].flat());

  const key = legend('contours', [
    ...shown.map(({estimate, colour, dash}) => ({text: nameOf(estimate), colour, dash})),
    ...marked.map(() => ({text: 'truth', colour: INK, mark: '✕'})),
  ]);
  const width = widthOf('contours');
  const height = key.height + Math.min(430, 0.9 * width);
  const svg = canvas('contours', height);
  if (outermost.length === 0) {
    svg.append('text').attr('x', MARGIN.left).attr('y', 40).text('Choose two different parameters.');
    return;
  }
  key.draw(svg);
  const [x, y] = follow(pair, [...outermost, ...marked])
      .map((range, axis) => (inLogs[axis] ? d3.scaleLog() : d3.scaleLinear()).domain(range.map(end => valueAt(end, axis))));
  const box = {left: MARGIN.left, right: width - MARGIN.right, top: key.height, bottom: height - MARGIN.bottom};
  const inside = frame(svg, box, x, axes[0].caption, y, axes[1].caption);
  const pixel = point => [x(valueAt(point[0], 0)), y(valueAt(point[1], 1))];

  // The main analysis last, and so on top.
  for (const {estimate, colour, dash, regions} of shown.reverse()) {
    regions.forEach((rings, i) => inside.append('path')
        .attr('d', rings.map(ring => `${d3.line()(ring.map(pixel))}Z`).join(''))
        .attr('data-analysis', estimate.analysis).attr('data-share', SHARES[i])
        .attr('data-area', Math.abs(d3.sum(rings, d3.polygonArea)))
        .attr('fill', colour).attr('fill-opacity', dash ? 0.08 : 0.35).attr('fill-rule', 'evenodd')
        .attr('stroke', colour).attr('stroke-width', 1.5).attr('stroke-dasharray', dash ?? null));
  }
  marked.forEach(point => inside.append('path').attr('class', 'truth').attr('transform', `translate(${pixel(point)})`)
      .attr('d', 'M-5-5L5 5M-5 5L5-5').attr('stroke', INK).attr('stroke-width', 2));
}

function nameOf({analysis, sample, contaminant}) {
  if (sample === 'all') return contaminant === 'none' ? analysis : `${analysis} (BEAMS)`;
  return analysis === 'spectro' ? 'spectroscopic only' : analysis === 'cut' ? 'cut on P' : analysis;
}

function boundsOf(prior) {
  const uniform = prior.match(/uniform\((.*),(.*)\)/);
  return uniform ? [Number(uniform[1]), Number(uniform[2])] : [-Infinity, Infinity];
}

function follow(pair, points) {
  const extents = [0, 1].map(axis => d3.extent(points, point => point[axis]));
  const fits = ([low, high], axis) => low >= view.ranges[axis][0] && high <= view.ranges[axis][1]
      && high - low > LEAST_FILL * (view.ranges[axis][1] - view.ranges[axis][0]);
  if (view.pair !== pair.join() || !extents.every(fits)) {
    view = {pair: pair.join(), ranges: extents.map(extent => padded(extent, 0.12))};
  }
  return view.ranges;
}
