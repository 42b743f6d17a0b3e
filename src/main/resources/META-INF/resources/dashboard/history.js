import {BLUE, INK, MARGIN, band, canvas, extent, frame, line, padded, widthOf} from './chart.js';

const PANEL = {width: 300, height: 165};

/** Estimates from fewer than this share of the objects run off the plot, or they would hide the rest. */
const SCALED_TO = 0.05;

/**
 * @param {HistoryPoint[]} stored
 * @param {Estimate} estimate
 * @param {Described[]} parameters those to draw
 * @param {string} against "time" or "objects"
 * @param {Record<string, number>} truth
 */
export function drawHistory(stored, estimate, parameters, against, truth) {
  const names = parameters.map(({name}) => name);
  const latest = {
    time: Date.parse(estimate.time ?? ''),
    n: estimate.n,
    parameters: Object.fromEntries(Object.entries(estimate.parameters).map(([name, p]) => [name, [p.interval68[0], p.median, p.interval68[1]]])),
  };
  const points = [...stored.filter(point => point.n > 0 && point.time < latest.time), latest]
      .filter(point => names.every(name => name in point.parameters));
  /** @param {HistoryPoint} point */
  const position = point => against === 'time' ? point.time : point.n;

  const columns = Math.max(1, Math.min(3, Math.floor(widthOf('history') / PANEL.width)));
  const width = widthOf('history') / columns;
  const svg = canvas('history', PANEL.height * Math.ceil(names.length / columns)).attr('data-points', points.length)
      .attr('data-shows', 'Medians and 68% intervals');
  parameters.forEach(({name, caption}, i) => {
    const [left, top] = [width * (i % columns), PANEL.height * Math.floor(i / columns)];
    const box = {left: left + MARGIN.left, right: left + width - 24, top: top + 20, bottom: top + PANEL.height - MARGIN.bottom};
    const known = name in truth ? [truth[name]] : [];
    const values = points.filter(point => point.n >= SCALED_TO * latest.n).flatMap(point => point.parameters[name]);
    const range = extent(points.map(position));
    const x = against === 'time' ? d3.scaleUtc().domain(range) : d3.scaleLog().domain(range);
    const y = d3.scaleLinear().domain(padded(extent([...values, ...known]), 0.08));
    const inside = frame(svg, box, x, against === 'time' ? 'Time (UTC)' : 'Objects', y, '');
    svg.append('text').attr('x', box.left).attr('y', box.top - 6).attr('font-weight', 600).text(caption);
    band(inside, points.map(point => [x(position(point)), ...point.parameters[name].map(y)]), BLUE);
    for (const value of known) {
      line(inside, [[box.left, y(value)], [box.right, y(value)]], INK, '2 3');
      svg.append('text').attr('x', box.right).attr('y', box.top - 6).attr('text-anchor', 'end').text('┄ truth');
    }
  });
}
