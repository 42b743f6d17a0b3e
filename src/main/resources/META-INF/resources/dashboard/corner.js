// Each chosen parameter's marginal density, and the contours of each pair.

import {MARGIN, canvas, extent, frame, legend, line, padded, widthOf} from './chart.js';
import {coordinateOf, fillRegions,  regionsOf, styleOf} from './contours.js';
import {marginal} from './density.js';

const LARGEST_PANEL = 240;

/** It has room for two long labels. A plot that is then wider than the page is scaled down as a whole. */
const SMALLEST_PANEL = 120;
const GAP = 8;

/** @param {ReportedAnalysis[]} analyses @param {ReportedAnalysis} chosen the one that the axes are fitted to @param {Described[]} parameters */
export function drawCorner(analyses, chosen, parameters) {
  /** @param {Described[]} wanted */
  const having = (...wanted) => analyses.filter(({samples}) => wanted.every(({name}) => name in samples)).reverse();
  /** @param {ReportedAnalysis} analysis */
  const style = analysis => styleOf(analyses.indexOf(analysis));
  d3.select('#corner-plot').classed('wide', parameters.length > 4);
  const key = legend('corner', analyses.filter(({samples}) => parameters.some(({name}) => name in samples))
      .map(each => ({text: each.title, ...style(each)})));
  const room = (widthOf('corner') - MARGIN.left - MARGIN.right) / parameters.length;
  const size = Math.max(SMALLEST_PANEL, Math.min(LARGEST_PANEL, room));
  const svg = canvas('corner', key.height + size * parameters.length + MARGIN.bottom, MARGIN.left + size * parameters.length + MARGIN.right)
      .attr('data-shows', 'Densities, and 68% and 95% contours').style('height', room < size ? 'auto' : '');
  key.draw(svg);

  const axes = parameters.map(parameter => {
    const coordinate = coordinateOf(parameter.name, having(parameter).map(({estimate}) => estimate));
    return {parameter, ...coordinate, range: padded(extent(chosen.samples[parameter.name].map(coordinate.of)), 0.05)};
  });
  axes.forEach((up, row) => axes.slice(0, row + 1).forEach((across, column) => {
    const [left, top] = [MARGIN.left + size * column, key.height + size * row];
    const box = {left, top, right: left + size - GAP, bottom: top + size - GAP};
    const x = across.scale(across.range);
    const y = row === column ? d3.scaleLinear([0, 1.08], [box.bottom, box.top]) : up.scale(up.range);
    const inside = frame(svg, box, x, row === axes.length - 1 ? across.parameter.caption : '', row === column ? null : y, column === 0 && row > 0 ? up.parameter.caption : null)
        .attr('data-panel', `${across.parameter.name} ${up.parameter.name}`);
    for (const each of having(across.parameter, up.parameter)) {
      const [xs, ys] = [across, up].map(({parameter}) => each.samples[parameter.name]);
      if (row === column) {
        const curve = marginal(xs.map(across.of), across.bounds(each.estimate));
        line(inside, curve.map(([at, height]) => [x(across.valueAt(at)), y(height)]), style(each).colour, style(each).dash);
      } else {
        fillRegions(inside, regionsOf(d3.zip(xs, ys), each.estimate, [across, up]),
            point => [x(across.valueAt(point[0])), y(up.valueAt(point[1]))], each.estimate.analysis, style(each));
      }
    }
  }));
}
