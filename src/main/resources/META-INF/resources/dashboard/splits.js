// Every split in one figure: each side's fit beside that of all the objects, and their tension.

import {BLUE, INK, VERMILION, canvas, extent, frame, line, padded, shortened, widthOf} from './chart.js';
import {showIf} from './page.js';
import {chance, count, parameterNamed} from './words.js';

const ROW = 17;
const LEAST_PANEL = 110;
const ALARMING = 0.0027;

/** @param {Analysis} analysis */
export function drawSplits(analysis) {
  const {splits, n} = analysis.estimate;
  showIf('#splitting', Boolean(splits?.tests.length));
  if (!splits?.tests.length) return;
  const notes = splits.tests.flatMap(({name, note, sides}) => [note, ...sides.map(({failure}) => failure)].filter(Boolean).map(text => ` ${name}: ${text}.`));
  d3.select('#splits-note').text((splits.n === n ? '' : `These are of an earlier ${count(splits.n)} objects. `)
      + 'Bars are standard deviations, and the band is the fit of all objects.'
      + (splits.pValue === undefined ? '' : ` The worst tension of the ${splits.tried} tried has p = ${chance(splits.pValue)}.`) + notes.join(''));

  const width = widthOf('splits');
  const left = Math.min(230, 0.38 * width);
  const names = Object.keys(splits.parameters).slice(0, Math.max(1, Math.floor((width - left) / LEAST_PANEL)));
  const rows = splits.tests.flatMap(test => [{test, side: undefined}, ...test.sides.filter(side => side.parameters).map(side => ({test, side}))]);
  const [top, bottom] = [18, 24 + ROW * rows.length];
  const svg = canvas('splits', bottom + 42).attr('data-shows', `Means and standard deviations of each side, among ${count(splits.n)} objects`);
  /** @param {number} row */
  const y = row => top + ROW * (row + 0.7);

  names.forEach((name, column) => {
    const size = (width - left) / names.length;
    const all = splits.parameters[name];
    const x = d3.scaleLinear().domain(padded(extent([all, ...rows.flatMap(({side}) => side?.parameters?.[name] ?? [])].flatMap(({mean, sd}) => [mean - sd, mean + sd])), 0.08));
    const inside = frame(svg, {left: left + size * column, right: left + size * (column + 1) - 10, top, bottom}, x, parameterNamed(analysis, name).symbol, null, null);
    inside.append('rect').attr('x', x(all.mean - all.sd)).attr('width', x(all.mean + all.sd) - x(all.mean - all.sd))
        .attr('y', top).attr('height', bottom - top).attr('fill', INK).attr('opacity', 0.12);
    rows.forEach(({test, side}, row) => {
      const fit = side?.parameters?.[name];
      if (!fit) return;
      const colour = (test.tension?.pValueAmongTried ?? 1) < ALARMING ? VERMILION : BLUE;
      line(inside, [-1, 1].map(sign => [x(fit.mean + sign * fit.sd), y(row)]), colour);
      inside.append('circle').attr('cx', x(fit.mean)).attr('cy', y(row)).attr('r', 3).attr('fill', colour);
    });
  });
  rows.forEach(({test, side}, row) => {
    const after = side ? ` (${count(side.n)})` : test.tension ? `: ${test.tension.sigmas.toFixed(1)}σ` : ': no test';
    svg.append('text').attr('x', side ? 12 : 2).attr('y', y(row) + 4).attr('font-weight', side ? null : 600)
        .text(shortened(side?.label ?? test.name, left - 16 - 7 * after.length) + after);
  });
}
