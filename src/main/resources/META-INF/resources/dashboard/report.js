// Draws the page that fit --report writes, from the data inside it.

import {chosenAxes, drawContours, offerAxes} from './contours.js';
import {drawCorner} from './corner.js';
import {enableDownloads} from './download.js';
import {drawHubble} from './hubble.js';
import {showNotable} from './notable.js';
import {showObject} from './object.js';
import {element, menu, ofType, offer, redrawOnChange, showIf} from './page.js';
import {drawPanels} from './panels.js';
import {showResults} from './results.js';
import {setSubject} from './subject.js';
import {problemsOfFits, showEstimate, showProblems} from './summary.js';
import {fillTable} from './words.js';

/** The corner plot starts with the cosmology, and then other parameters up to the fewest. */
const CORNER = {fewest: 3, most: 6};

const WARNING = 'warning: ';

/** @type {FitReport} */
const report = JSON.parse(element('data').textContent ?? '');
const {analyses} = report;

/** With no data, a posterior is only the prior. */
const fitted = analyses.filter(({estimate}) => estimate.n > 0 || estimate.probes);

function show() {
  const current = analyses[menu('analysis').selectedIndex];
  if (setSubject(current, report.data)) offerCorner(current);
  showEstimate(current, '', false);
  showProblems([...problemsOfFits(current, analyses), ...warningsOfInput()]);
  document.body.classList.toggle('no-objects', !current.estimate.n);
  showIf('.needs-fit', fitted.includes(current));
  showIf('#tables', fitted.length > 0);
  showResults(fitted, ofType('all-parameters', HTMLInputElement).checked);
  if (!fitted.includes(current)) return;

  offerAxes(current);
  const axes = chosenAxes(current);
  const pairs = fitted.filter(({samples}) => axes.every(({name}) => name in samples))
      .map(each => [each.estimate.analysis, d3.zip(...axes.map(({name}) => each.samples[name]))]);
  drawContours(Object.fromEntries(pairs), fitted, current, axes, {});
  const ticked = new FormData(ofType('corner-parameters', HTMLFormElement));
  drawCorner(fitted, current, current.parameters.filter(({name}) => ticked.has(name)));
  if (!current.estimate.n) return;

  drawHubble(current.hubble, current.estimate, pick);
  showNotable(current.notable, current, pick);
  drawPanels(current);
}

/** @param {PlottedObject | NotableObject} object */
function pick(object) {
  showObject({...object});
  ofType('object', HTMLElement).focus();
}

/** Those about an analysis start with its name, and are in its estimate too. @returns {Problem[]} */
function warningsOfInput() {
  return report.messages.filter(message => message.startsWith(WARNING)).map(message => message.slice(WARNING.length))
      .filter(warning => !analyses.some(({estimate}) => warning.startsWith(`${estimate.analysis}: `)))
      .map(warning => ['caution', warning]);
}

/** @param {Analysis} analysis */
function offerCorner({parameters}) {
  const first = d3.sort(parameters, ({role}) => role !== 'cosmology')
      .filter(({role}, i) => i < (role === 'cosmology' ? CORNER.most : CORNER.fewest));
  const labels = d3.select('#corner-parameters').text('').selectAll('label').data(parameters).join('label');
  labels.append('input').attr('type', 'checkbox').attr('name', ({name}) => name).property('checked', each => first.includes(each));
  labels.append('span').text(({symbol}) => symbol);
}

offer('analysis', analyses.map(({estimate}) => estimate.analysis), name => analyses.find(({estimate}) => estimate.analysis === name)?.title ?? name);
showIf('#analysis', analyses.length > 1);
d3.select('#data-name').text(report.data);
d3.select('#command').text(report.command);
d3.select('#version').text(`Made by ${report.version}.` + (analyses[0].estimate.blinded ? ' The command needs the same blinding key, which is not in this page.' : ''));
fillTable('#checksums', ['Input', 'SHA-256'], Object.entries(report.checksums));
fillTable('#digests', ['Analysis', 'Digest of its settings'], analyses.map(({estimate}) => [estimate.analysis, estimate.settingsDigest ?? '']));
d3.select('#messages').text(report.messages.join('\n'));

redrawOnChange(show);
enableDownloads();
show();
