// What the page is showing: one analysis, under one set of settings and one blinding. Every panel belongs to it.

import {count} from './words.js';

/** @type {Analysis | undefined} */
let subject;
let dataName = '';

/** @param {Analysis | undefined} analysis */
function keyOf(analysis) {
  return analysis ? [analysis.estimate.analysis, analysis.estimate.settingsDigest, analysis.estimate.blinded].join() : '';
}

/**
 * Empties every panel if the subject is another, before anything of the new one is drawn. Returns whether it is.
 * @param {Analysis | undefined} analysis @param {string} [data] the name of its tables
 */
export function setSubject(analysis, data = '') {
  const changed = keyOf(analysis) !== keyOf(subject);
  [subject, dataName] = [analysis, data];
  if (changed) clear('main svg, .of-subject');
  return changed;
}

/** @param {string} selector */
export function clear(selector) {
  d3.selectAll(selector).text('').filter('svg').attr('viewBox', null).attr('height', 0);
}

/** A function that says later whether the subject is still the one that it is now. */
export function holdSubject() {
  const key = keyOf(subject);
  return () => key === keyOf(subject);
}

export function subjectEstimate() {
  return subject?.estimate;
}

/** For a figure that leaves the page. */
export function subjectCaption() {
  if (!subject) return '';
  const {blinded, n, probes = [], cosmology, time} = subject.estimate;
  return [blinded && 'BLINDED', subject.title, dataName, [`${count(n)} objects`, ...probes.map(probe => probe.toUpperCase())].join(' + '), cosmology, time?.slice(0, 19)]
      .filter(Boolean).join(' · ');
}

/** How the names of its files start. */
export function subjectFileName() {
  return subject ? `beams-${subject.estimate.analysis}${subject.estimate.blinded ? '-blinded' : ''}` : 'beams';
}
