// The verdict of each check, and a subsurvey's objects against what the population model predicts for them, and its selection curve.

import {BLUE, INK, MARGIN, VERMILION, band, canvas, extent, frame, legend, line, padded, widthOf} from './chart.js';
import {isPrinting, menu, offer, showIf} from './page.js';
import {count, fillTable} from './words.js';

const PANEL = {width: 280, height: 210};

/** @type {[Quantity, string][]} */
const QUANTITIES = [['residual', 'Hubble residual (mag)'], ['x1', 'Stretch x₁'], ['c', 'Colour c']];

/** It opens on a subsurvey that disagrees with the model, if there is one, and otherwise on the largest. Paper gets them all. @param {Estimate} estimate */
export function drawChecks({health: {checks = [], subsurveys = [], withheld}, biasCorrection: {simulation}}) {
  fillTable('#verdicts', [], withheld ? [['The checks are withheld until the analysis has taken in the latest objects.']]
      : checks.length === 0 ? [['These data allow none of the checks.']]
      : checks.map(({name, passed, detail}) => [name, passed ? '✓ Passes' : '⚠ Fails', `${detail}.`]));
  showIf('.of-subsurveys', subsurveys.length > 0);
  if (subsurveys.length === 0) return;
  const first = subsurveys.find(({disagrees}) => disagrees.length) ?? d3.greatest(subsurveys, ({n}) => n);
  offer('subsurvey', subsurveys.map(({name}) => name), name => name, first?.name);
  const printed = d3.select('#printed-checks').text('');
  subsurveys.forEach((subsurvey, i) => {
    const note = `${count(subsurvey.n)} objects. Means are over those that are likely to be Ia`
        + (simulation?.subsurveys.some(({name}) => name === subsurvey.name) ? '. The predictions include what the model misses in the simulation.' : ', before any correction.')
        + (subsurvey.selection ? '' : ' This subsurvey is complete, so it has no selection curve.');
    if (isPrinting()) {
      const figure = printed.append('figure');
      figure.append('h3').text(`Subsurvey ${subsurvey.name}`);
      figure.append('svg').attr('id', `checks-${i}`);
      figure.append('p').attr('class', 'note').text(note);
      drawSubsurvey(`checks-${i}`, subsurvey);
    } else if (subsurvey.name === menu('subsurvey').value) {
      d3.select('#checks-note').text(note);
      drawSubsurvey('checks', subsurvey);
    }
  });
}

/** @param {string} id @param {Subsurvey} subsurvey */
function drawSubsurvey(id, {name, bins, disagrees, selection, depth}) {
  const key = legend(id, [{text: 'observed', colour: BLUE, mark: '●'}, {text: 'predicted', colour: VERMILION, dash: '6 3'}]);
  const columns = [4, 2].find(each => widthOf(id) >= each * PANEL.width) ?? 1;
  const width = widthOf(id) / columns;
  const svg = canvas(id, key.height + PANEL.height * Math.ceil((selection ? 4 : 3) / columns))
      .attr('data-shows', `Subsurvey ${name}, with standard errors and a 68% band`).attr('data-part', name);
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
