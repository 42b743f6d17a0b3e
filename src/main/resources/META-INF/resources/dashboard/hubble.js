import {BLUE, INK, MARGIN, ORANGE, VERMILION, band, canvas, extent, frame, legend, line, padded, widthOf} from './chart.js';
import {count} from './words.js';

/** One path for each shade keeps thousands of points quick. */
const SHADES = 10;
const shade = d3.interpolateLab(ORANGE, BLUE);

const CLICK_REACH = 12;
const HEIGHT = 440;

/**
 * @param {Hubble} hubble
 * @param {Estimate} estimate
 * @param {(object: PlottedObject) => void} onPick
 */
export function drawHubble({objects, curves, n, blinded, outliersPending}, estimate, onPick) {
  const key = legend('hubble', [
    ...[1, 0.5, 0].map(p => ({text: p === 1 ? 'posterior P(Ia) 1' : `${p}`, colour: shade(p), mark: '●'})),
    {text: 'Ia', colour: INK},
    ...curves[0]?.offsets.length ? [{text: 'contaminants', colour: VERMILION, dash: '6 3'}] : [],
  ]);
  const svg = canvas('hubble', key.height + HEIGHT).attr('data-shows', `${count(objects.length)} objects are drawn. Bands are 68%`);
  d3.select('#hubble-note').text((objects.length >= n ? `All ${count(objects.length)} objects are drawn` : `${count(objects.length)} of ${count(n)} objects are drawn, ${outliersPending ? 'and the largest outliers are still being sought' : 'the largest outliers among them'}`)
      + '; pick one to look it up. Triangles mark those beyond the edge.'
      + (estimate.likelihood ? ' Distances are corrected for stretch, colour, dust and selection by the fitted model.' : '')
      + (blinded ? ' While blinded, only residuals are drawn.' : '')
      + ' Squares are the Ia-weighted means of them all. Bands are 68%.');
  if (objects.length === 0) return;
  key.draw(svg);

  const sides = {left: MARGIN.left, right: widthOf('hubble') - MARGIN.right};
  const split = key.height + (blinded ? 0 : 0.55 * HEIGHT);
  const x = d3.scaleLinear().domain([0, 1.03 * curves[curves.length - 1].z]);
  const mu = d3.scaleLinear().domain(bulk(objects.map(object => object.mu ?? NaN)));
  const residual = d3.scaleLinear().domain(bulk(objects.map(object => object.residual)));
  const lower = frame(svg, {...sides, top: split, bottom: key.height + HEIGHT - MARGIN.bottom}, x, 'Redshift z', residual, 'Residual (mag)');
  /** @type {[Drawing, import('d3').ScaleLinear<number, number>, 'mu' | 'residual'][]} */
  const panels = [[lower, residual, 'residual']];
  if (!blinded) panels.push([frame(svg, {...sides, top: key.height, bottom: split - 10}, x, '', mu, 'Distance modulus μ (mag)'), mu, 'mu']);

  /** @type {{object: PlottedObject, x: number, y: number}[]} */
  const targets = [];
  for (const [panel, y, field] of panels) {
    const [bottom, top] = y.range();
    const all = objects.map(object => ({object, x: x(object.z), y: y(object[field] ?? NaN)}));
    const [placed, beyond] = [true, false].map(within => all.filter(p => (p.y >= top && p.y <= bottom) === within));
    for (const p of beyond) {
      const way = p.y < top ? -1 : 1;
      p.y = (way < 0 ? top : bottom) - 6 * way;
      panel.append('path').attr('class', 'beyond').attr('d', `M${p.x} ${p.y + 5 * way}l5 ${-9 * way}h-10z`).attr('fill', shade(p.object.posteriorPIa));
    }
    targets.push(...all);
    for (const [level, group] of d3.sort(d3.group(placed, p => Math.round(SHADES * p.object.posteriorPIa)), entry => entry[0])) {
      panel.append('path').attr('d', group.map(p => `M${p.x.toFixed(1)} ${p.y.toFixed(1)}h0`).join(''))
          .attr('stroke', shade(level / SHADES)).attr('stroke-width', objects.length > 500 ? 2.5 : 4)
          .attr('stroke-linecap', 'round').attr('opacity', 0.75);
    }
    /** @param {(point: CurvePoint) => number[]} values */
    const pixels = values => curves.map(point => [x(point.z), ...values(point).map(value => y(field === 'mu' ? value : value - point.ia[1]))]);
    band(panel, pixels(point => point.ia), INK);
    curves[0].offsets.forEach((_, k) => band(panel, pixels(point => point.offsets[k].map(offset => offset + point.ia[1])), VERMILION, '6 3'));
  }
  for (const bin of estimate.health.residuals) {
    const middle = x((bin.zMin + bin.zMax) / 2);
    line(lower, [-1, 1].map(sign => [middle, residual(bin.mean + sign * bin.error)]), INK);
    lower.append('rect').attr('x', middle - 2.5).attr('y', residual(bin.mean) - 2.5).attr('width', 5).attr('height', 5)
        .attr('class', 'hollow').attr('fill', '#fff').attr('stroke', INK);
  }
  svg.on('click', event => {
    const [px, py] = d3.pointer(event);
    /** @param {{x: number, y: number}} target */
    const distance = target => Math.hypot(target.x - px, target.y - py);
    const nearest = d3.least(targets, distance);
    if (nearest && distance(nearest) < CLICK_REACH) onPick(nearest.object);
  });
}

/** All of the values, but for any so wild that they would flatten the rest. @param {number[]} values */
function bulk(values) {
  const [least, most] = padded([0.02, 0.98].map(share => d3.quantile(values, share) ?? NaN), 1);
  return padded(extent(values.filter(value => value >= least && value <= most)), 0.06);
}
