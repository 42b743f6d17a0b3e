// The objects that have no detection, a page at a time.

import {get} from './connection.js';
import {element, menu, ofType, offer, showIf} from './page.js';
import {count, fillTable, makeButtons} from './words.js';

const ANYTHING = 'anything';
const PAGE = 10;
const REFRESH_MS = 5000;

let after = '';
let next = '';
let askedAt = -Infinity;
let requests = 0;

/** @type {(object: {survey: string, id: string}) => void} */
let onPick;

/** @param {typeof onPick} pick */
export function enableWaiting(pick) {
  onPick = pick;
  menu('lack').addEventListener('change', () => turnTo(''));
  element('waiting-first').addEventListener('click', () => turnTo(''));
  element('waiting-next').addEventListener('click', () => turnTo(next));
}

/** @param {Counts} lacks */
export function showWaiting(lacks) {
  // A classification that waits for its alert belongs to no object yet.
  const found = Object.keys(lacks).filter(lack => lacks[lack] > 0 && lack !== 'alert');
  showIf('#waiting', found.length > 0);
  const chosen = menu('lack').value;
  offer('lack', [ANYTHING, ...found], lack => lack);
  if (menu('lack').value !== chosen) after = '';
  if (found.length && !document.hidden && performance.now() - askedAt > REFRESH_MS) turnTo(after);
}

/** @param {string} start */
async function turnTo(start) {
  [after, askedAt] = [start, performance.now()];
  const request = ++requests;
  const lack = menu('lack').value;
  const page = await get('waiting', {after, limit: String(PAGE), ...lack === ANYTHING ? {} : {lack}});
  if (request !== requests) return;
  const objects = page instanceof Error ? [] : page.objects;
  next = page instanceof Error ? '' : page.next ?? '';
  ofType('waiting-next', HTMLButtonElement).disabled = !next;
  element('waiting-note').textContent = page instanceof Error ? `The list is not known: ${page.message}.`
      : page.restoring ? 'This replica has yet to read the whole list.'
      : objects.length ? '' : 'None on this page.';
  fillTable('#waiting-objects', ['Survey', 'Id', 'Epochs', 'Lacks', 'Why', ''], objects.map(object =>
      [object.survey, object.id, count(object.epochs), object.lacks.join(', ') || 'its first fit', object.reason ?? '', 'Look up']));
  makeButtons('#waiting-objects td:last-child', objects, onPick);
}
