// Draws the page that fit --report writes, from the data inside it.

import {showBudget} from './budget.js';
import {enableDownloads} from './chart.js';
import {drawChecks, offerChecks} from './checks.js';
import {drawContaminants} from './contaminants.js';
import {chosenAxes, drawContours, offerAxes} from './contours.js';
import {drawCorner} from './corner.js';
import {drawHubble} from './hubble.js';
import {showObject} from './lookup.js';
import {drawOffsets, offerOffsets} from './offsets.js';
import {element, menu, ofType, offer, showIf} from './page.js';
import {showResults} from './results.js';
import {problemsOfFit, showEstimate, showProblems} from './summary.js';
import {fillTable} from './words.js';

/** The corner plot starts with the cosmology, and then other parameters up to the fewest. */
const CORNER = {fewest: 3, most: 6};

const WARNING = 'warning: ';

/** @type {FitReport} */
const report = JSON.parse(element('data').textContent ?? '');
const {analyses} = report;

function chosen() {
  return analyses[menu('analysis').selectedIndex];
}

function show() {
  const current = chosen();
  const {estimate} = current;
  showEstimate(current, '', false);
  showProblems([...problemsOfFit(current), ...warningsOfInput()]);
  showResults(analyses, ofType('all-parameters', HTMLInputElement).checked);
  showBudget(current);

  offerAxes(current);
  const axes = chosenAxes(current);
  const pairs = analyses.filter(({samples}) => axes.every(({name}) => name in samples))
      .map(each => [each.estimate.analysis, d3.zip(...axes.map(({name}) => each.samples[name]))]);
  drawContours(Object.fromEntries(pairs), analyses.map(each => each.estimate), estimate.analysis, axes, {});
  const ticked = new FormData(ofType('corner-parameters', HTMLFormElement));
  drawCorner(analyses, current, current.parameters.filter(({name}) => ticked.has(name)));

  drawHubble(current.hubble, estimate, object => showObject({...object}));
  showIf('#contaminants', Boolean(estimate.health.calibration));
  drawContaminants(current);
  offerOffsets(estimate);
  drawOffsets(estimate);
  offerChecks(estimate);
  drawChecks(estimate);
}

/** Those about an analysis start with its name, and are in its estimate too. @returns {Problem[]} */
function warningsOfInput() {
  return report.messages.filter(message => message.startsWith(WARNING)).map(message => message.slice(WARNING.length))
      .filter(warning => !analyses.some(({estimate}) => warning.startsWith(`${estimate.analysis}: `)))
      .map(warning => ['caution', warning]);
}

function offerCorner() {
  const {parameters} = chosen();
  const first = d3.sort(parameters, ({role}) => role !== 'cosmology')
      .filter(({role}, i) => i < (role === 'cosmology' ? CORNER.most : CORNER.fewest));
  const labels = d3.select('#corner-parameters').text('').selectAll('label').data(parameters).join('label');
  labels.append('input').attr('type', 'checkbox').attr('name', ({name}) => name).property('checked', each => first.includes(each));
  labels.append('span').text(({symbol}) => symbol);
}

offer('analysis', analyses.map(({estimate}) => estimate.analysis), name => name);
showIf('#analysis', analyses.length > 1);
d3.select('#command').text(report.command);
d3.select('#version').text(`Made by ${report.version}.` + (analyses[0].estimate.blinded ? ' The command needs the same blinding key, which is not in this page.' : ''));
fillTable('#checksums', ['Input', 'SHA-256'], Object.entries(report.checksums));
fillTable('#digests', ['Analysis', 'Digest of its settings'], analyses.map(({estimate}) => [estimate.analysis, estimate.settingsDigest ?? '']));
d3.select('#messages').text(report.messages.join('\n'));

d3.select('#analysis').on('change', offerCorner);
addEventListener('change', show);
addEventListener('resize', show);
enableDownloads();
offerCorner();
show();
