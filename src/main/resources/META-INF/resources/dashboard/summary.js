// The first screen: the estimate, its age, and what is wrong.

import {ago, count, fillTable, parameterNamed, rounded, setText, withError} from './words.js';

const RECENT_MS = 10 * 60 * 1000;
const STALLED_MS = 60 * 1000;
const WELL_MIXED = 0.5;

/**
 * @param {import('./types.js').Status} status
 * @param {import('./types.js').Analysis | undefined} analysis
 * @param {number} now by the server's clock
 * @param {boolean} stale
 */
export function showSummary(status, analysis, now, stale) {
  const estimate = analysis?.estimate;
  const measured = estimate?.n > 0 || estimate?.probes;
  const shown = measured ? analysis.parameters.filter(({role}) => role === 'cosmology') : [];
  const headline = d3.select('#headline').selectAll('span').data(shown, ({name}) => name).join(enter => {
    const span = enter.append('span').text(({symbol}) => `${symbol} = `);
    span.append('b').attr('id', ({name}) => `headline-${name}`);
    return span;
  });
  headline.select('b').call(setText, ({name}) => withError(estimate.parameters[name]));

  d3.select('#freshness').call(setText, () => !estimate ? '' :
      `${[`${count(estimate.n)} objects`, ...(estimate.probes ?? []).map(probe => probe.toUpperCase())].join(' + ')} in ${estimate.cosmology}. Estimate ${count(estimate.sequence)}, made ${ago(now - Date.parse(estimate.time))}.`);
  d3.select('#blinded').property('hidden', !estimate?.blinded);
  d3.select('#caveats').call(setText, () => !(estimate?.n > 0) ? '' : (estimate.blinded ? 'These values are blinded. ' : '')
      + `Errors are ${estimate.errors}. `
      + (estimate.likelihood ? `The ${estimate.likelihood} likelihood models the selection.`
        : estimate.biasCorrection.objects ? `${count(estimate.biasCorrection.objects)} objects are bias-corrected.` : 'No bias correction was applied here.')
      + (Object.keys(status.truth).length ? ' This survey is simulated.' : ''));

  const problems = stale ? [['alarm', `The service was last heard ${ago(now - Date.parse(status.time))}. Reconnecting.`]] : problemsOf(status, analysis, now);
  d3.select('#problems').selectAll('li').data(problems.length ? problems : [['fine', 'Nothing is wrong.']]).join('li')
      .attr('class', ([level]) => level).call(setText, ([level, text]) => (level === 'alarm' ? '⚠ ' : '') + text);

  showParameters(analysis);
}

/** The first group is in view, and each other one opens on a click. */
function showParameters(analysis) {
  const fill = (table, group) => fillTable(table, ['', 'Mean ± sd', '95% interval'], group.map(({name, caption}) => {
    const parameter = analysis.estimate.parameters[name];
    return [caption, withError(parameter), parameter.interval95.map(end => rounded(end, parameter.sd)).join(' to ')];
  }));
  const [first, ...others] = d3.groups(analysis?.parameters ?? [], ({group}) => group);
  fill('#parameters', first?.[1] ?? []);
  d3.select('#parameter-groups').selectAll('details').data(others, ([heading]) => heading).join(enter => {
    const details = enter.append('details');
    details.append('summary').text(([heading]) => heading);
    details.append('table');
    return details;
  }).select('table').each(function ([, group]) { fill(this, group); });
}

function problemsOf(status, analysis, now) {
  const estimate = analysis?.estimate;
  const problems = [];
  const alarm = text => problems.push(['alarm', text]);
  const caution = text => problems.push(['caution', text]);
  if (!status.brokerReachable) alarm('Kafka cannot be reached, so no new detection is taken in.');
  else if (status.role === 'restoring') caution('This replica is loading the catalogue.');
  if (status.role === 'none') caution('This replica does not infer. Open one that does for the estimate.');
  for (const [source, up] of Object.entries(status.sources)) {
    if (!up) alarm(`The source ${source} cannot be read. The log says why.`);
  }
  const letter = status.deadLetters[0];
  if (letter && now - letter.time < RECENT_MS) caution(`A message was refused ${ago(now - letter.time)}: ${letter.reason}. See stream health.`);
  if (!estimate) return problems;

  if (status.lag > 0 && status.rate === 0 && now - Date.parse(estimate.time) > STALLED_MS) alarm(`${count(status.lag)} messages are waiting, and the estimate has not moved.`);
  const drift = estimate.health.drift;
  if (drift.alarm) alarm(`Drift: the last ${count(drift.window)} objects lie ${drift.offset.toFixed(3)} mag from the rest (${drift.significance.toFixed(1)}σ).`);
  for (const warning of estimate.health.warnings ?? []) alarm(`${warning[0].toUpperCase()}${warning.slice(1)}.`);
  if (estimate.diagnostics.moved < WELL_MIXED) alarm('The last refresh moved under half of the particles, so the errors may be off.');
  for (const [name, edge] of Object.entries(estimate.n > 0 ? estimate.health.atPriorEdge : {})) {
    caution(`${parameterNamed(analysis, name).symbol} piles up against the ${edge} edge of its prior.`);
  }
  return problems;
}
