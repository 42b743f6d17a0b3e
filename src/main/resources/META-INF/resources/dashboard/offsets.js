// What a simulation has taught of each subsurvey: the offset that is added to the model's distances, with its error.

import {INK, MARGIN, PALETTE, band, canvas, extent, frame, legend, line, padded, widthOf} from './chart.js';
import {showIf} from './page.js';
import {count} from './words.js';

const HEIGHT = 240;

/** One for each round of the palette. */
const DASHES = [undefined, '6 3', '2 3'];

/** @param {Estimate} estimate */
export function drawOffsets({n, biasCorrection: {objects, simulation}}) {
  showIf('#bias-correction', Boolean(simulation));
  if (!simulation) return;
  d3.select('#offsets-note').text(`Learnt from ${count(simulation.objects)} simulated objects, and applied to ${count(objects)} of ${count(n)}.`
      + ' The bands are 68% intervals, and the nearest objects have no offset on average.');
  const lines = simulation.subsurveys.map((subsurvey, i) => ({
    ...subsurvey,
    text: subsurvey.name,
    colour: PALETTE[i % PALETTE.length],
    dash: DASHES[Math.floor(i / PALETTE.length) % DASHES.length],
  }));
  const key = legend('offsets', lines);
  const svg = canvas('offsets', key.height + HEIGHT).attr('data-shows', 'Offsets of the bias correction, with 68% intervals');
  key.draw(svg);
  const knots = lines.flatMap(each => each.knots);
  const x = d3.scaleLinear().domain(padded(extent(knots.map(({z}) => z)), 0.03));
  const y = d3.scaleLinear().domain(padded(extent([0, ...knots.flatMap(({offset, error}) => [offset - error, offset + error])]), 0.08));
  const box = {left: MARGIN.left, right: widthOf('offsets') - MARGIN.right, top: key.height, bottom: key.height + HEIGHT - MARGIN.bottom};
  const inside = frame(svg, box, x, 'Redshift z', y, 'Offset in μ (mag)');
  line(inside, [box.left, box.right].map(edge => [edge, y(0)]), INK, '2 3');
  for (const {name, knots, colour, dash} of lines) {
    const group = inside.append('g').attr('data-subsurvey', name);
    band(group, knots.map(({z, offset, error}) => [x(z), y(offset - error), y(offset), y(offset + error)]), colour, dash);
    knots.forEach(({z, offset}) => group.append('circle').attr('cx', x(z)).attr('cy', y(offset)).attr('r', 2.5).attr('fill', colour));
  }
}
