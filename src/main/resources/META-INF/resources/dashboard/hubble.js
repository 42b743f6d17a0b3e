import {BLUE, INK, MARGIN, ORANGE, VERMILION, band, canvas, frame, legend, line, padded, widthOf} from './chart.js';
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
export function drawHubble({objects, curves}, estimate, onPick) {
  const key = legend('hubble', [
    ...[1, 0.5, 0].map(p => ({text: p === 1 ? 'posterior P(Ia) 1' : `${p}`, colour: shade(p), mark: '●'})),
    {text: 'Ia', colour: INK},
    ...curves[0]?.offsets.length ? [{text: 'contaminants', colour: VERMILION, dash: '6 3'}] : [],
  ]);
  const svg = canvas('hubble', key.height + HEIGHT);
  d3.select('#hubble-note').text(`${count(objects.length)} of ${count(estimate.n)} objects are drawn; pick one to look it up.`
      + (estimate.likelihood ? ' Distances are corrected for stretch, colour, dust and selection by the fitted model.' : '')
      + ' Squares are the Ia-weighted means of them all. Bands are 68%.');
  if (objects.length === 0) return;
  key.draw(svg);

  const sides = {left: MARGIN.left, right: widthOf('hubble') - MARGIN.right};
  const split = key.height + 0.55 * HEIGHT;
  const x = d3.scaleLinear().domain([0, 1.03 * curves[curves.length - 1].z]);
  const mu = d3.scaleLinear().domain(bulk(objects.map(object => object.mu)));
  const residual = d3.scaleLinear().domain(bulk(objects.map(object => object.residual)));
  const upper = frame(svg, {...sides, top: key.height, bottom: split - 10}, x, '', mu, 'Distance modulus μ (mag)');
  const lower = frame(svg, {...sides, top: split, bottom: key.height + HEIGHT - MARGIN.bottom}, x, 'Redshift z', residual, 'Residual (mag)');

  /** @type {{object: PlottedObject, x: number, y: number}[]} */
  const targets = [];
  for (const [panel, y, field] of /** @type {const} */ ([[upper, mu, 'mu'], [lower, residual, 'residual']])) {
    const placed = objects.map(object => ({object, x: x(object.z), y: y(object[field])}));
    targets.push(...placed);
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
        .attr('fill', '#fff').attr('stroke', INK);
  }
  svg.on('click', event => {
    const [px, py] = d3.pointer(event);
    /** @param {{x: number, y: number}} target */
    const distance = target => Math.hypot(target.x - px, target.y - py);
    const nearest = d3.least(targets, distance);
    if (nearest && distance(nearest) < CLICK_REACH) onPick(nearest.object);
  });
}

/** So that one wild object does not flatten the rest. @param {number[]} values */
function bulk(values) {
  return padded([0.002, 0.998].map(share => d3.quantile(values, share) ?? NaN), 0.1);
}
