// Draws the page that lightcurves --report writes, from the data inside it.

import {drawCurve} from './curve.js';
import {enableDownloads} from './download.js';
import {element, menu, offer, redrawOnChange} from './page.js';
import {clear} from './subject.js';
import {count} from './words.js';

/** @type {CurvesReport} */
const {objects, offered, command} = JSON.parse(element('data').textContent ?? '');

/** @param {CurvesReport['objects'][0]} object */
const rejectedOf = ({curve}) => d3.sum(curve?.bands ?? [], ({rejected}) => rejected?.length);

/** @type {Record<string, (object: CurvesReport['objects'][0]) => unknown>} */
const KINDS = {'all': () => true, 'with rejected epochs': rejectedOf, 'cut or not fitted': ({fault}) => fault};

function show() {
  const shown = new Map(objects.filter(KINDS[menu('kind').value]).map(object => [[object.id, object.survey].filter(Boolean).join(' of '), object]));
  offer('supernova', [...shown.keys()], name => name);
  const object = shown.get(menu('supernova').value);
  clear('#curve, #curve-note');
  d3.select('#fault').text(!object ? 'There is no such object.'
      : object.curve ? `${object.fault ? `It fails the quality cuts: ${object.fault}` : 'It passes the quality cuts'}. Epochs rejected: ${rejectedOf(object)}.`
      : `It has no fit: ${object.fault}.`);
  if (object?.curve) drawCurve(object.curve);
}

for (const [id, step] of Object.entries({previous: -1, next: 1})) {
  element(id).addEventListener('click', () => {
    const list = menu('supernova');
    list.selectedIndex = (list.selectedIndex + step + list.length) % list.length;
    list.dispatchEvent(new Event('change', {bubbles: true}));
  });
}
offer('kind', Object.keys(KINDS), kind => `${kind} (${count(objects.filter(KINDS[kind]).length)})`);
d3.select('#command').text(command);
d3.select('#held').text(offered > objects.length ? `This page has the first ${count(objects.length)} of ${count(offered)} objects.` : '');
enableDownloads();
redrawOnChange(show);
show();
