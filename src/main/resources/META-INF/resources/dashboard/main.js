// Keeps the page in step with the service.

import {showBudget} from './budget.js';
import {enableDownloads} from './chart.js';
import {drawChecks, offerChecks} from './checks.js';
import {get, listen} from './connection.js';
import {drawContaminants} from './contaminants.js';
import {chosenAxes, drawContours, offerAxes} from './contours.js';
import {showHealth} from './health.js';
import {drawHistory} from './history.js';
import {drawHubble} from './hubble.js';
import {lookUp} from './lookup.js';
import {drawOffsets, offerOffsets} from './offsets.js';
import {element, menu, ofType, offer, showIf} from './page.js';
import {showSummary} from './summary.js';
import {enableWaiting, showWaiting} from './waiting.js';

/** @type {Update | undefined} */
let update;
let heardAt = 0;
let stale = false;

/** What the plots show, so that they are drawn again only when that would change. */
let plotted = '';
let plotting = false;

const form = ofType('lookup', HTMLFormElement);

function show() {
  document.body.className = stale ? 'stale' : 'live';
  element('connection').textContent = stale ? 'Stale' : 'Live';
  if (!update) return;
  const {status, analyses} = update;
  const names = [...new Set([...analyses.map(({estimate}) => estimate.analysis), ...status.building])];
  offer('analysis', names, name => name, 'main');
  showIf('#analysis', names.length > 1);
  const current = analyses.find(({estimate}) => estimate.analysis === menu('analysis').value);
  const now = Date.parse(status.time) + performance.now() - heardAt;
  showIf('#empty', current?.estimate.n === 0);
  showIf('.needs-objects', Boolean(current?.estimate.n));
  showSummary(status, current, now, stale);
  showBudget(current);
  showHealth(status, current?.estimate, now);
  if (!stale) showWaiting(status.waiting);
  if (!current?.estimate.n) return;

  const {estimate} = current;
  offerAxes(current);
  for (const link of document.querySelectorAll('[data-chain]')) {
    link.setAttribute('href', `api/chain.${link.getAttribute('data-chain')}?analysis=${estimate.analysis}`);
  }
  element('follow-up').setAttribute('href', `api/follow-up.csv?analysis=${estimate.analysis}`);
  showIf('#export', estimate.cosmology === 'spline');
  d3.select('#export a').attr('href', `api/hubble-diagram.zip?analysis=${estimate.analysis}`);
  showIf('#contaminants', Boolean(estimate.health.calibration));
  offer('history-group', [...new Set(current.parameters.map(({group}) => group))], group => group || 'Model');
  showIf('#history-groups', menu('history-group').length > 1);
  offerOffsets(estimate);
  offerChecks(estimate);
  if (!stale) plot(update, current);
}

/**
 * One round of requests at a time, and none from a hidden tab, so that a slow browser asks for less.
 * @param {Update} update @param {Analysis} current
 */
async function plot({status, analyses}, current) {
  const {analysis, sequence, time} = current.estimate;
  const axes = chosenAxes(current);
  const [x, y, against, group, subsurvey] = ['x', 'y', 'history-axis', 'history-group', 'subsurvey'].map(id => menu(id).value);
  const wanted = [analysis, sequence, time, x, y, against, group, subsurvey, status.role, innerWidth].join();
  if (plotting || wanted === plotted || document.hidden) return;
  plotting = true;
  try {
    const [samples, history, hubble] = await Promise.all([
      get('samples', {x, y}),
      get('history', {analysis}),
      current.hasSamples ? get('hubble', {analysis}) : {objects: [], curves: []},
    ]);
    drawContaminants(current);
    drawOffsets(current.estimate);
    drawChecks(current.estimate);
    if (!(samples instanceof Error || history instanceof Error || hubble instanceof Error)) {
      drawContours(samples, analyses.map(({estimate}) => estimate), analysis, axes, status.truth);
      drawHistory(history, current.estimate, current.parameters.filter(each => each.group === group), against, status.truth);
      drawHubble(hubble, current.estimate, pick);
      plotted = wanted;
    }
  } finally {
    plotting = false;
  }
}

/** @param {{survey: string, id: string}} object */
function pick({survey, id}) {
  [form.survey.value, form.object.value] = [survey, id];
  form.requestSubmit();
  form.scrollIntoView({block: 'center', behavior: 'smooth'});
}

form.addEventListener('submit', event => {
  event.preventDefault();
  lookUp(form.survey.value, form.object.value, menu('analysis').value);
});
d3.selectAll('select').on('change', show);
enableDownloads();
enableWaiting(pick);
showIf('.needs-objects', false);

listen(
    latest => {
      [update, heardAt, stale] = [latest, performance.now(), false];
      show();
    },
    () => {
      stale = true;
      show();
    });
