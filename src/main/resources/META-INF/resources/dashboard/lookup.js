// The object that the reader has asked about. It is asked for again with each estimate, so that it is never out of date.

import {get} from './connection.js';
import {drawCurve} from './curve.js';
import {showObject} from './object.js';
import {showIf} from './page.js';
import {clear, holdSubject} from './subject.js';

/** @type {{survey: string, id: string} | undefined} */
let wanted;
let requests = 0;

/** Of the fit that is drawn. */
let drawn = '';

/** @param {typeof wanted} object none to forget the last */
export function lookUp(object) {
  [wanted, drawn] = [object, ''];
  clear('#object, #curve, #curve-note');
  showIf('#light-curve', false);
  return renewLookup();
}

export async function renewLookup() {
  const request = ++requests;
  if (!wanted) return;
  const sameSubject = holdSubject();
  const isCurrent = () => request === requests && sameSubject();
  const path = /** @type {const} */ (`objects/${encodeURIComponent(wanted.survey || '-')}/${encodeURIComponent(wanted.id)}`);
  const object = await get(path, {});
  if (!isCurrent()) return;
  showObject(object instanceof Error ? {[object.cause === 404 ? 'notFound' : 'notKnown']: object.message} : object);
  const hasCurve = !(object instanceof Error) && object.hasFit;
  const curve = hasCurve ? await get(/** @type {'light-curve'} */ (`${path}/light-curve`), {}) : undefined;
  if (!isCurrent()) return;
  const found = curve instanceof Error || !curve?.bands ? undefined : curve;
  showIf('#light-curve', Boolean(found) || curve instanceof Error);
  const fit = JSON.stringify([found, innerWidth]);
  if (found && fit !== drawn) drawCurve(found);
  if (!found) clear('#curve');
  if (curve instanceof Error) d3.select('#curve-note').text(`No light curve: ${curve.message}.`);
  drawn = fit;
}
