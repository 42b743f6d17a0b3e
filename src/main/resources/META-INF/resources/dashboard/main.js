// Keeps the page in step with the service.

import {get, listen} from './connection.js';
import {chosenAxes, drawContours, offerAxes} from './contours.js';
import {enableDownloads} from './download.js';
import {showHealth} from './health.js';
import {drawHistory} from './history.js';
import {drawHubble} from './hubble.js';
import {lookUp, renewLookup} from './lookup.js';
import {showNotable} from './notable.js';
import {element, isPrinting, menu, ofType, offer, redrawOnChange, showIf} from './page.js';
import {drawPanels} from './panels.js';
import {holdSubject, setSubject, subjectFileName} from './subject.js';
import {connectionOf, showSummary} from './summary.js';
import {enableWaiting, showWaiting} from './waiting.js';
import {count} from './words.js';

/** Lists that are older than the estimate are asked for again this often. */
const PATIENCE_MS = 5000;

/** @type {Update | undefined} */
let update;
let heardAt = 0;

/** @type {Silence | undefined} */
let silence;

/** What the panels show, so that they are drawn again only when that would change. */
const shown = {panels: '', plots: '', objects: '', lookup: ''};

/** @type {Set<keyof shown>} */
const busy = new Set();

const form = ofType('lookup', HTMLFormElement);

function show() {
  const connection = connectionOf(update?.status, silence);
  document.body.className = connection === 'Live' ? 'live' : 'stale';
  element('connection').textContent = connection;
  if (!update) return;
  const {status, analyses} = update;
  const names = [...new Set([...analyses.map(({estimate}) => estimate.analysis), ...status.building])];
  offer('analysis', names, name => analyses.find(({estimate}) => estimate.analysis === name)?.title ?? name, 'main');
  showIf('#analysis', names.length > 1);
  const current = analyses.find(({estimate}) => estimate.analysis === menu('analysis').value);
  if (setSubject(current)) {
    Object.assign(shown, {panels: '', plots: '', objects: ''});
    lookUp(undefined);
  }
  const now = Date.parse(status.time) + performance.now() - heardAt;
  showIf('#empty', current?.estimate.n === 0);
  document.body.classList.toggle('no-objects', !current?.estimate.n);
  showSummary(update, current, now, silence);
  showHealth(status, current?.estimate, now, !silence);
  if (!silence) showWaiting(status.waiting);
  const moment = [current?.estimate.sequence, current?.estimate.time, status.role, status.brokerReachable, innerWidth, isPrinting()].join();
  if (!silence) renew('lookup', moment, () => renewLookup().then(() => true));
  if (!current?.estimate.n) return;

  offerAxes(current);
  offer('history-group', [...new Set(current.parameters.map(({group}) => group))], group => group || 'Model');
  showIf('#history-groups', menu('history-group').length > 1);
  showLinks(current.estimate);
  renew('panels', moment + menu('subsurvey').value, async () => {
    drawPanels(current);
    return true;
  });
  if (silence) return;
  renew('plots', [moment, ...['x', 'y', 'history-axis', 'history-group'].map(id => menu(id).value)].join(), () => plot(status, analyses, current));
  renew('objects', moment, () => plotObjects(current));
}

/**
 * One round of each kind at a time, and none from a hidden tab, so that a slow browser asks for less.
 * @param {keyof shown} kind @param {string} wanted @param {() => Promise<boolean>} draw says whether all is now current
 */
async function renew(kind, wanted, draw) {
  if (busy.has(kind) || wanted === shown[kind] || (document.hidden && !isPrinting())) return;
  const sameSubject = holdSubject();
  busy.add(kind);
  try {
    shown[kind] = await draw() && sameSubject() ? wanted : '';
  } finally {
    busy.delete(kind);
  }
}

/** @param {Status} status @param {Analysis[]} analyses @param {Analysis} current */
async function plot({truth}, analyses, current) {
  const axes = chosenAxes(current);
  const sameSubject = holdSubject();
  const [samples, history] = await Promise.all([get('samples', {x: axes[0].name, y: axes[1].name}), get('history', {})]);
  if (samples instanceof Error || history instanceof Error || !sameSubject()) return false;
  drawContours(samples, analyses, current, axes, truth);
  drawHistory(history, current.estimate, current.parameters.filter(({group}) => group === menu('history-group').value), menu('history-axis').value, truth);
  return true;
}

/** What was drawn stays while nothing newer can be had, and says which estimate it is of. @param {Analysis} current */
async function plotObjects(current) {
  const {estimate, hasSamples} = current;
  const sameSubject = holdSubject();
  const lacking = !hasSamples ? new Error('the stored posterior was made with other settings')
      : estimate.health.withheld ? new Error('the analysis has yet to take in the latest objects') : undefined;
  if (!element('hubble').hasChildNodes()) d3.selectAll('.objects-lacking:empty').text('Loading.');
  const hubble = lacking ?? await get('hubble', {});
  const notable = hubble instanceof Error || hubble.outliersPending ? new Error('the objects are still being looked through') : await get('notable', {});
  if (!sameSubject()) return false;
  d3.selectAll('.objects-lacking').text(hubble instanceof Error ? `Not up to date: ${hubble.message}.` : '');
  if (hubble instanceof Error) return Boolean(lacking);
  drawHubble(hubble, estimate, pick);
  if (notable instanceof Error) {
    d3.select('#notable-note').text(`Not up to date: ${notable.message}.`);
    return false;
  }
  showNotable(notable, current, pick);
  d3.select('#notable-note').text(`Among all ${count(notable.n)} objects of estimate ${count(notable.sequence)}.`);
  if (notable.sequence >= estimate.sequence) return true;
  setTimeout(() => shown.objects = '', PATIENCE_MS);
  return true;
}

/** @param {Estimate} estimate */
function showLinks({analysis, cosmology}) {
  for (const link of document.querySelectorAll('a[data-file]')) {
    const file = link.getAttribute('data-file') ?? '';
    link.setAttribute('href', `api/${file}?analysis=${analysis}`);
    link.setAttribute('download', subjectFileName() + `-${file}`.replace('-chain', ''));
  }
  showIf('#export', cosmology === 'spline');
}

/** @param {{survey: string, id: string}} object */
function pick({survey, id}) {
  [form.survey.value, form.object.value] = [survey, id];
  lookUp({survey, id});
  ofType('object', HTMLElement).focus({preventScroll: true});
  form.scrollIntoView({block: 'center'});
}

form.addEventListener('submit', event => {
  event.preventDefault();
  lookUp({survey: form.survey.value, id: form.object.value});
});
offer('history-axis', ['time', 'objects'], axis => axis);
redrawOnChange(show);
enableDownloads();
enableWaiting(pick);

listen(
    latest => {
      [update, heardAt, silence] = [latest, performance.now(), undefined];
      show();
    },
    cause => {
      silence = cause;
      show();
    });
