// Keeps the page in step with the service.

import {showBudget} from './budget.js';
import {download} from './chart.js';
import {drawChecks} from './checks.js';
import {get, listen} from './connection.js';
import {drawContaminants} from './contaminants.js';
import {drawContours} from './contours.js';
import {showHealth} from './health.js';
import {drawHistory} from './history.js';
import {drawHubble} from './hubble.js';
import {lookUp} from './lookup.js';
import {showSummary} from './summary.js';
import {parameterNamed} from './words.js';

const element = id => document.getElementById(id);

/** @type {import('./types.js').Update | undefined} */
let update;
let heardAt = 0;
let stale = false;

/** What the plots show, so that they are drawn again only when that would change. */
let plotted = '';
let plotting = false;

function chosen() {
  return update?.analyses.find(({estimate}) => estimate.analysis === element('analysis').value);
}

function show() {
  document.body.className = stale ? 'stale' : 'live';
  element('connection').textContent = stale ? 'Stale' : 'Live';
  if (!update) return;
  const {status, analyses} = update;
  offer('analysis', analyses.map(({estimate}) => estimate.analysis), name => name, 'main');
  element('analysis').hidden = analyses.length < 2;
  const current = chosen();
  const estimate = current?.estimate;
  const now = Date.parse(status.time) + performance.now() - heardAt;
  element('empty').hidden = estimate?.n !== 0;
  d3.selectAll('.needs-objects').property('hidden', !(estimate?.n > 0));
  showSummary(status, current, now, stale);
  showBudget(current);
  showHealth(status, estimate, now);
  if (estimate?.n > 0) {
    const names = current.parameters.map(({name}) => name);
    const symbol = name => parameterNamed(current, name).symbol;
    const [x, y] = current.plane;
    offer('x', names, symbol, x);
    offer('y', names, symbol, y);
    d3.selectAll('[data-chain]').attr('href', function () { return `api/chain.${this.dataset.chain}?analysis=${estimate.analysis}`; });
    d3.select('#export').property('hidden', estimate.cosmology !== 'spline')
        .select('a').attr('href', `api/hubble-diagram.zip?analysis=${estimate.analysis}`);
    element('contaminants').hidden = !estimate.health.calibration;
    offer('history-group', [...new Set(current.parameters.map(({group}) => group))], group => group || 'Model');
    element('history-group').parentElement.hidden = element('history-group').length < 2;
    offerChecks(estimate.health.subsurveys ?? []);
    if (!stale) plot();
  }
}

/** It opens on a subsurvey that disagrees with the model, if there is one, and otherwise on the largest. */
function offerChecks(subsurveys) {
  element('model-checks').hidden = subsurveys.length === 0;
  const first = subsurveys.find(({disagrees}) => disagrees.length) ?? d3.greatest(subsurveys, ({n}) => n);
  offer('subsurvey', subsurveys.map(({name}) => name), name => name, first?.name);
  d3.select('#model-checks h2').selectAll('button').data(subsurveys.slice(0, 1))
      .join(enter => enter.append('button').attr('data-download', 'checks').text('SVG').on('click', () => download('checks')));
}

/** Keeps the reader's choice while it is on offer. */
function offer(id, values, text, fallback) {
  const select = element(id);
  if ([...select.options].map(option => option.value).join() !== values.join()) {
    const kept = select.value;
    select.replaceChildren(...values.map(value => new Option(text(value), value)));
    select.value = [kept, fallback, values[0]].find(value => values.includes(value));
  }
}

/** One round of requests at a time, and none from a hidden tab, so that a slow browser asks for less. */
async function plot() {
  const {status, analyses} = update;
  const current = chosen();
  const {analysis, sequence} = current.estimate;
  const [x, y, against, group, subsurvey] = ['x', 'y', 'history-axis', 'history-group', 'subsurvey'].map(id => element(id).value);
  const wanted = [analysis, sequence, current.estimate.time, x, y, against, group, subsurvey, status.role, innerWidth].join();
  if (plotting || wanted === plotted || document.hidden) return;
  plotting = true;
  try {
    const [samples, history, hubble] = await Promise.all([
      get('samples', {x, y}),
      get('history', {analysis}),
      current.hasSamples ? get('hubble', {analysis}) : {objects: [], curves: []},
    ]);
    drawContaminants(current);
    current.estimate.health.subsurveys?.filter(({name}) => name === subsurvey).forEach(drawChecks);
    if ([samples, history, hubble].every(answer => typeof answer.error !== 'string')) {
      drawContours(samples, analyses.map(({estimate}) => estimate), [x, y].map(name => parameterNamed(current, name)), status.truth);
      drawHistory(history, current.estimate, current.parameters.filter(each => each.group === group), against, status.truth);
      drawHubble(hubble, current.estimate, pick);
      plotted = wanted;
    }
  } finally {
    plotting = false;
  }
}

function pick({survey, id}) {
  const form = element('lookup');
  [form.survey.value, form.object.value] = [survey, id];
  form.requestSubmit();
  form.scrollIntoView({block: 'center', behavior: 'smooth'});
}

element('lookup').onsubmit = event => {
  event.preventDefault();
  lookUp(event.target.survey.value, event.target.object.value, element('analysis').value);
};
d3.selectAll('select').on('change', show);
d3.selectAll('[data-download]').on('click', event => download(event.target.dataset.download));
d3.selectAll('.needs-objects').property('hidden', true);

listen(
    latest => {
      [update, heardAt, stale] = [latest, performance.now(), false];
      show();
    },
    () => {
      stale = true;
      show();
    });
