// One subsurvey's objects against what the population model predicts for them, and its selection curve.

import {BLUE, INK, MARGIN, VERMILION, band, canvas, extent, frame, legend, line, padded, widthOf} from './chart.js';
import {menu, offer, showIf} from './page.js';
import {count} from './words.js';

const PANEL = {width: 280, height: 210};

/** @type {[Quantity, string][]} */
const QUANTITIES = [['residual', 'Hubble residual (mag)'], ['x1', 'Stretch x₁'], ['c', 'Colour c']];

/** It opens on a subsurvey that disagrees with the model, if there is one, and otherwise on the largest. @param {Estimate} estimate */
export function offerChecks({health: {subsurveys = []}}) {
  showIf('#model-checks', subsurveys.length > 0);
  const first = subsurveys.find(({disagrees}) => disagrees.length) ?? d3.greatest(subsurveys, ({n}) => n);
  offer('subsurvey', subsurveys.map(({name}) => name), name => name, first?.name);
  d3.select('#model-checks h2').selectAll('button').data(subsurveys.slice(0, 1))
      .join(enter => enter.append('button').attr('data-download', 'checks').text('SVG'));
}

/** @param {Estimate} estimate */
export function drawChecks({health: {subsurveys = []}, biasCorrection: {simulation}}) {
  subsurveys.filter(({name}) => name === menu('subsurvey').value)
      .forEach(subsurvey => drawSubsurvey(subsurvey, Boolean(simulation?.subsurveys.some(({name}) => name === subsurvey.name))));
}

/** @param {Subsurvey} subsurvey @param {boolean} simulated */
function drawSubsurvey({n, bins, disagrees, selection, depth}, simulated) {
  d3.select('#checks-note').text(`${count(n)} objects. Means are over those that are likely to be Ia`
      + (simulated ? '. The predictions include what the model misses in the simulation.' : ', before any correction.')
      + (selection ? '' : ' This subsurvey is complete, so it has no selection curve.'));
  const key = legend('checks', [{text: 'observed', colour: BLUE, mark: '●'}, {text: 'predicted', colour: VERMILION, dash: '6 3'}]);
  const columns = [4, 2].find(each => widthOf('checks') >= each * PANEL.width) ?? 1;
  const width = widthOf('checks') / columns;
  const svg = canvas('checks', key.height + PANEL.height * Math.ceil((selection ? 4 : 3) / columns));
  key.draw(svg);
  /** @param {number} i @param {string} title @param {Scale} x @param {string} xLabel @param {Scale} y */
  const panel = (i, title, x, xLabel, y) => {
    const [left, top] = [width * (i % columns), key.height + PANEL.height * Math.floor(i / columns)];
    const box = {left: left + MARGIN.left, right: left + width - MARGIN.right, top: top + 20, bottom: top + PANEL.height - MARGIN.bottom};
    svg.append('text').attr('x', box.left).attr('y', box.top - 6).attr('font-weight', 600).text(title);
    return frame(svg, box, x, xLabel, y, '');
  };

  (bins.length ? QUANTITIES : []).forEach(([quantity, title], i) => {
    const points = bins.map(bin => ({z: (bin.zMin + bin.zMax) / 2, ...bin[quantity]}));
    const x = d3.scaleLinear().domain([bins[0].zMin, bins[bins.length - 1].zMax]);
    const y = d3.scaleLinear().domain(padded(extent(points.flatMap(p => [p.observed - p.error, p.observed + p.error, p.predicted])), 0.1));
    const inside = panel(i, title + (disagrees.includes(quantity) ? ' ⚠ disagrees' : ''), x, 'Redshift z', y);
    line(inside, points.map(p => [x(p.z), y(p.predicted)]), VERMILION, '6 3');
    for (const p of points) {
      line(inside, [-4, 4].map(dx => [x(p.z) + dx, y(p.predicted)]), VERMILION);
      line(inside, [-1, 1].map(sign => [x(p.z), y(p.observed + sign * p.error)]), BLUE);
      inside.append('circle').attr('cx', x(p.z)).attr('cy', y(p.observed)).attr('r', 3).attr('fill', BLUE);
    }
  });
  if (selection && depth !== undefined) {
    const x = d3.scaleLinear().domain(extent([...selection.map(point => point.mB), depth]));
    const y = d3.scaleLinear().domain([-0.03, 1.03]);
    const inside = panel(3, 'Share found, and stated depth', x, 'Peak magnitude mB', y).attr('class', 'selection');
    band(inside, selection.map(({mB, found, interval68}) => [x(mB), y(interval68[0]), y(found), y(interval68[1])]), VERMILION);
    line(inside, [0, 1].map(share => [x(depth), y(share)]), INK, '2 3');
  }
}
