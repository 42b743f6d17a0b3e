// The results of every analysis side by side, as a table and as its LaTeX.

import {count, fillTable, rounded} from './words.js';

/** @type {Record<string, string>} */
const ESCAPED = {'\\': '\\textbackslash{}', '^': '\\textasciicircum{}', '~': '\\textasciitilde{}', '<': '\\textless{}', '>': '\\textgreater{}', '|': '\\textbar{}'};

/** @param {ReportedAnalysis[]} analyses @param {boolean} all false for the cosmology alone */
export function showResults(analyses, all) {
  const described = d3.groups(analyses.flatMap(({parameters}) => parameters), ({name}) => name).map(([, [first]]) => first);
  const cosmological = described.filter(({role}) => role === 'cosmology');
  const rows = all || cosmological.length === 0 ? d3.groups(described, ({group}) => group).flatMap(([, members]) => members) : cosmological;
  const heading = analyses.map(({estimate}) => estimate.analysis + (estimate.blinded ? ' (blinded)' : ''));
  /** @param {string} name @param {(median: string, above: string, below: string) => string} format @param {string} absent */
  const cells = (name, format, absent) => analyses.map(({estimate}) => {
    if (!(name in estimate.parameters)) return absent;
    const {median, interval68: [low, high], sd} = estimate.parameters[name];
    return format(rounded(median, sd), rounded(high - median, sd), rounded(median - low, sd));
  });
  const notes = new Map(rows.flatMap(({name, symbol}) => analyses.flatMap(({estimate}) => {
    const note = estimate.parameters[name]?.note;
    return note ? [/** @type {const} */ ([name, {symbol, note}])] : [];
  })));
  /** @param {string} name */
  const latexOf = name => analyses.find(({latex}) => name in latex)?.latex[name];
  const facts = [
    ['Cosmology', ...analyses.map(({estimate}) => estimate.cosmology)],
    ['Supernovae', ...analyses.map(({estimate}) => count(estimate.n))],
    ...analyses.some(({estimate}) => estimate.probes)
      ? [['Other probes', ...analyses.map(({estimate}) => estimate.probes?.join(' + ').toUpperCase() ?? 'none')]] : [],
  ];

  fillTable('#results', ['', ...heading], [
    ...facts,
    ...rows.map(({name, caption}) => [caption, ...cells(name, (median, above, below) => `${median} +${above} −${below}`, '')]),
    ...comparisons(analyses),
  ]);
  d3.select('#results-note').text(['Medians, with their 68% intervals.', ...[...notes.values()].map(({symbol, note}) => `${symbol}: ${note}`)].join(' '));

  /** @param {string[]} row */
  const line = row => `${row.join(' & ')} \\\\`;
  d3.select('#latex').text([
    '% Medians, with their 68% intervals.',
    ...analyses.map(({estimate}) => `% Errors of ${estimate.analysis} are ${estimate.errors}.`),
    ...[...notes].map(([name, {note}]) => `% ${name}: ${note}`),
    `\\begin{tabular}{l${'c'.repeat(analyses.length)}}`,
    '\\hline',
    line(['', ...heading.map(asLatex)]),
    '\\hline',
    ...facts.map(row => line(row.map(asLatex))),
    ...rows.map(({name}) =>
        line([`$${latexOf(name)}$`, ...cells(name, (median, above, below) => `$${median.replace('−', '-')}^{+${above}}_{-${below}}$`, '--')])),
    '\\hline',
    '\\end{tabular}',
  ].join('\n'));
}

/** @param {ReportedAnalysis[]} analyses */
function comparisons(analyses) {
  /** @param {string} name @param {(estimate: Estimate) => number | undefined} value */
  const row = (name, value) => [name, ...analyses.map(({estimate}) => value(estimate)?.toFixed(1).replace('-', '−') ?? '')];
  return [
    row('Δχ² against main', ({comparison}) => comparison?.deltaChi2),
    row('Log Bayes factor against main', ({comparison}) => comparison?.logBayesFactor),
  ].filter(([, ...values]) => values.some(Boolean));
}

/** @param {string} text */
function asLatex(text) {
  return text.replace(/[\\^~<>|#$%&_{}]/g, character => ESCAPED[character] ?? `\\${character}`);
}
