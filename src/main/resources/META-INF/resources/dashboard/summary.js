// The first screen: the estimate, its age, and what is wrong.

import {showIf} from './page.js';
import {ago, count, fillTable,  rounded, setText, withError} from './words.js';

const RECENT_MS = 10 * 60 * 1000;
const STALLED_MS = 60 * 1000;


/** The word on the badge. @param {Status | undefined} status @param {Silence | undefined} silence */
export function connectionOf(status, silence) {
  if (silence) return silence === 'refused' ? 'Login refused' : 'Stale';
  if (!status) return 'Connecting';
  if (!status.brokerReachable) return status.loginRefused ? 'Kafka refuses the login' : 'No Kafka';
  return status.role === 'restoring' ? 'Loading' : 'Live';
}

/**
 * @param {Update} update
 * @param {Analysis | undefined} analysis
 * @param {number} now by the server's clock
 * @param {Silence | undefined} silence
 */
export function showSummary({status, analyses}, analysis, now, silence) {
  const age = now - Date.parse(analysis?.estimate.time ?? status.time);
  showEstimate(analysis, ` Estimate ${count(analysis?.estimate.sequence ?? 0)}, made ${ago(age)}.`, Object.keys(status.truth).length > 0);
  const heard = `The service was last heard ${ago(now - Date.parse(status.time))}.`;
  showProblems(silence
    ? [['alarm', silence === 'refused' ? `${heard} It is up, but refuses this page's token. Reload the page, and log in again.` : `${heard} Reconnecting.`]]
    : [...problemsOfService(status, now, age), ...analysis ? problemsOfFits(analysis, analyses) : []]);
  showParameters(analysis);
}

/** @param {Analysis | undefined} analysis @param {string} age a sentence, or empty @param {boolean} simulated */
export function showEstimate(analysis, age, simulated) {
  const estimate = analysis?.estimate;
  const shown = !analysis || !(estimate?.n || estimate?.probes) ? [] : analysis.parameters.filter(({role}) => role === 'cosmology')
      .map(({name, symbol}) => ({name, symbol, value: withError(analysis.estimate.parameters[name])}));
  const headline = d3.select('#headline').selectAll('span').data(shown, each => /** @type {{name: string}} */ (each).name).join(enter => {
    const span = enter.append('span').text(({symbol}) => `${symbol} = `);
    span.append('b').attr('id', ({name}) => `headline-${name}`);
    return span;
  });
  setText(headline.select('b'), ({value}) => value);
  setText(d3.select('#freshness'), () => estimate ? sampleOf(estimate) + age : '');
  showIf('#blinded', Boolean(estimate?.blinded));
  setText(d3.select('#caveats'), () => estimate?.n ? caveatsOf(estimate) + (simulated ? ' This survey is simulated.' : '') : '');
}

/** @param {Estimate} estimate */
function sampleOf({n, probes, cosmology, redshifts}) {
  return `${[`${count(n)} objects`, ...(probes ?? []).map(probe => probe.toUpperCase())].join(' + ')} in ${cosmology}.`
      + (redshifts ? ` Redshifts: ${count(redshifts.stated)} stated, ${count(redshifts.fitted)} fitted from light curves.` : '');
}

/** @param {Estimate} estimate */
function caveatsOf(estimate) {
  const {blinded, errors, probeTension} = estimate;
  return `${blinded ? 'These values are blinded. ' : ''}Errors are ${errors}. ${correctionOf(estimate)}`
      + (probeTension ? ` The supernovae and the other probes differ by ${probeTension.sigmas.toFixed(1)}σ.` : '');
}

/** @param {Estimate} estimate */
function correctionOf({likelihood, biasCorrection: {objects, simulation}}) {
  if (simulation) return `The bias of ${count(objects)} objects is corrected by a simulation of ${count(simulation.objects)}.`;
  if (likelihood) return `The ${likelihood} likelihood models the selection, and no simulation corrects it.`;
  return objects ? `${count(objects)} objects are bias-corrected.` : 'No bias correction was applied here.';
}

/** @param {Problem[]} problems */
export function showProblems(problems) {
  const items = d3.select('#problems').selectAll('li').data(problems.length ? problems : [['fine', 'Nothing is wrong.']]).join('li')
      .attr('class', ([level]) => level);
  setText(items, ([level, text]) => (level === 'alarm' ? '⚠ ' : '') + text);
}

/** The first group is in view, and each other one opens on a click. @param {Analysis | undefined} analysis */
function showParameters(analysis) {
  const rows = analysis?.parameters.map(({name, caption, group}) => {
    const parameter = analysis.estimate.parameters[name];
    return {group, cells: [caption, withError(parameter), parameter.interval95.map(end => rounded(end, parameter.sd)).join(' to ')]};
  }) ?? [];
  /** @param {string | Element} table @param {typeof rows} group */
  const fill = (table, group) => fillTable(table, ['', 'Mean ± sd', '95% interval'], group.map(({cells}) => cells));
  const [first, ...others] = d3.groups(rows, ({group}) => group);
  fill('#parameters', first?.[1] ?? []);
  d3.select('#parameter-groups').selectAll('details').data(others, each => /** @type {string[]} */ (each)[0]).join(enter => {
    const details = enter.append('details');
    details.append('summary').text(([heading]) => heading);
    details.append('table');
    return details;
  }).select('table').each(function ([, group]) { fill(/** @type {Element} */ (this), group); });
}

/** @param {Status} status @param {number} now @param {number} age of the estimate */
function problemsOfService(status, now, age) {
  /** @type {Problem[]} */
  const problems = [];
  if (!status.brokerReachable) problems.push(['alarm', `Kafka ${status.loginRefused ? "refuses this replica's login" : 'cannot be reached'}, so no new detection is taken in.`]);
  else if (status.role === 'restoring') problems.push(['caution', 'This replica is loading the catalogue.']);
  if (status.role === 'none') problems.push(['caution', 'This replica does not infer. Open one that does for the estimate.']);
  for (const name of status.building) {
    const failure = status.failures[name];
    problems.push(failure ? ['alarm', `${failure}.`] : ['caution', `The analysis ${name} is being built, and has no estimate yet.`]);
  }
  for (const [source, up] of Object.entries(status.sources)) {
    if (!up) problems.push(['alarm', `The source ${source} cannot be read. The log says why.`]);
  }
  const letter = status.deadLetters[0];
  if (letter && now - letter.time < RECENT_MS) {
    problems.push(['caution', `A message was refused ${ago(now - letter.time)}: ${letter.reason}. See stream health.`]);
  }
  if (status.lag && status.rate === 0 && age > STALLED_MS) {
    problems.push(['alarm', `${count(status.lag)} messages are waiting, and the estimate has not moved.`]);
  }
  return problems;
}

/** The chosen analysis's, and then the others'. @param {Analysis} chosen @param {Analysis[]} analyses @returns {Problem[]} */
export function problemsOfFits(chosen, analyses) {
  const own = new Set(chosen.warnings.map(({text}) => text));
  /** @type {Problem[]} */
  const problems = [];
  // The others' contours are drawn beside the chosen one's, and would pass for those of the same catalogue.
  for (const each of new Set([chosen, ...analyses])) {
    const {lag} = each.estimate.diagnostics;
    if (lag) problems.push(['caution', `${each === chosen ? 'This analysis' : each.title} is being rebuilt, and lags by ${count(lag)} objects.`]);
  }
  // A parameter's name keeps its case.
  chosen.warnings.forEach(({grave, text}) => problems.push([grave ? 'alarm' : 'caution', `${grave ? text.replace(/^[a-z]+[ :]/, word => word[0].toUpperCase() + word.slice(1)) : text}.`]));
  for (const {title, warnings} of analyses) {
    warnings.filter(({text}) => !own.has(text)).forEach(({text}) => problems.push(['caution', `${title}: ${text}.`]));
  }
  return problems;
}
