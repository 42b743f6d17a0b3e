// One light curve with its fit.

import {INK, MARGIN, PALETTE, canvas, extent, frame, legend, line, padded, widthOf} from './chart.js';
import {signed} from './words.js';

const HEIGHT = 300;

/** @param {LightCurve} curve */
export function drawCurve({survey, id, bands, peakMjd, x1, c, chi2, dof, zp}) {
  const coloured = bands.map((band, i) => ({used: [], unused: [], rejected: [], model: [], ...band, colour: PALETTE[i % PALETTE.length]}));
  const key = legend('curve', [
    ...coloured.map(({band, colour}) => ({text: band, colour, mark: '●'})),
    ...coloured.some(({unused}) => unused.length) ? [{text: 'not fitted', colour: INK, mark: '○'}] : [],
    ...coloured.some(({rejected}) => rejected.length) ? [{text: 'rejected', colour: INK, mark: '✕'}] : [],
  ]);
  const facts = `Peak at MJD ${peakMjd.toFixed(1)}, x₁ = ${signed(x1, 2)}, c = ${signed(c, 3)}, χ² = ${chi2.toFixed(1)} for ${dof}.`;
  d3.select('#curve-note').text(facts);
  const svg = canvas('curve', key.height + HEIGHT).attr('data-shows', `${survey} ${id}. ${facts}`).attr('data-part', id);
  key.draw(svg);
  const fitted = coloured.flatMap(({used, model}) => [...used, ...model]);
  const x = d3.scaleLinear().domain(padded(extent(coloured.flatMap(each => [...each.used, ...each.unused, ...each.rejected, ...each.model].map(([day]) => day))), 0.03));
  // Five digits would run into the axis's title.
  const unit = (d3.max(fitted, ([, flux]) => flux) ?? 0) < 1e4 ? 0 : 3 * Math.floor(Math.log10(d3.max(fitted, ([, flux]) => flux) ?? 1) / 3);
  const y = d3.scaleLinear().domain(padded(extent([0, ...fitted.map(([, flux]) => flux / 10 ** unit)]), 0.12));
  const box = {left: MARGIN.left, right: widthOf('curve') - MARGIN.right, top: key.height, bottom: key.height + HEIGHT - MARGIN.bottom};
  const inside = frame(svg, box, x, 'Days from the peak', y, `Flux (zero point ${zp - 2.5 * unit})`);
  /** @param {number} flux */
  const height = flux => y(flux / 10 ** unit);
  for (const {used, unused, rejected, model, colour} of coloured) {
    line(inside, model.map(([day, flux]) => [x(day), height(flux)]), colour).attr('class', 'model');
    for (const epoch of [...used, ...unused]) {
      const [day, flux, error] = epoch;
      line(inside, [-1, 1].map(sign => [x(day), height(flux + sign * error)]), colour).attr('stroke-width', 1);
      inside.append('circle').attr('cx', x(day)).attr('cy', height(flux)).attr('r', 2.5).attr('stroke', colour).attr('fill', used.includes(epoch) ? colour : 'none');
    }
    // One that is off the scale is marked at the edge.
    rejected.forEach(([day, flux]) => inside.append('path').attr('class', 'rejected').attr('d', 'M-5-5L5 5M-5 5L5-5').attr('stroke', colour).attr('stroke-width', 2)
        .attr('transform', `translate(${x(day)},${Math.max(box.top + 6, Math.min(box.bottom - 6, height(flux)))})`));
  }
}
