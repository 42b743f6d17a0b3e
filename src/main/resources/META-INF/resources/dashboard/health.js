import {ago, count, counts, fillTable, setText} from './words.js';

/**
 * @param {Status} status
 * @param {Estimate | undefined} estimate
 * @param {number} now by the server's clock
 * @param {boolean} heard whether the status is current
 */
export function showHealth(status, estimate, now, heard) {
  const sources = Object.entries(status.sources);
  const facts = [
    ['This replica', status.role === 'none' ? 'does not infer' : status.role],
    ['Rate', !heard || status.rate === undefined ? 'not known' : `${status.rate.toFixed(1)} messages/s`],
    ['Lag', !heard || status.lag === undefined ? 'not known' : `${count(status.lag)} messages`],
    ['Waiting objects lack', counts(status.waiting)],
    ...sources.length ? [['Sources', sources.map(([name, up]) => `${name}: ${up ? 'up' : 'down'}`).join(', ')]] : [],
  ];
  if (estimate) {
    const {ess, particles, refreshes, acceptance} = estimate.diagnostics;
    facts.push(
        ['Effective sample size', `${count(ess)} of ${count(particles)}`],
        ['Refreshes', `${count(refreshes)}; last accepted ${Math.round(100 * acceptance)}%`],
        ['Drift alarm', estimate.health.withheld ? 'not known' : estimate.health.drift.alarm ? 'on' : 'off'],
        ['Cut objects', counts(estimate.cut)],
        ['Retractions of unknown objects', count(estimate.messages?.['unknown-retraction'] ?? 0)],
        ['Dead letters from detections', counts(estimate.deadLetters ?? {})]);
  }
  const rows = d3.select('#health').selectAll('div').data(facts, fact => /** @type {string[]} */ (fact)[0]).join(enter => {
    const row = enter.append('div');
    row.append('dt').text(([name]) => name);
    row.append('dd');
    return row;
  });
  setText(rows.select('dd'), ([, value]) => value);

  const letters = status.deadLetters.map(letter =>
      [ago(now - letter.time), `${letter.reason}: ${letter.detail}`, `${letter.topic}, partition ${letter.partition}, offset ${letter.offset}`]);
  fillTable('#dead-letters', letters.length ? ['When', 'Why', 'From'] : [], letters.length ? letters : [['None.']]);
}
