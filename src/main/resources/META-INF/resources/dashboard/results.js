// The results of every analysis side by side, as a table and as its LaTeX. They are the terminal's numbers.

import {chance, count, fillTable, rounded, signed, withError} from './words.js';

/** As many as fit across a sheet of paper. */
const COLUMNS = 4;

const LEGEND = 'Means and standard deviations.';

/** @type {Record<string, string>} */
const ESCAPED = {'\\': '\\textbackslash{}', '^': '\\textasciicircum{}', '~': '\\textasciitilde{}', '<': '\\textless{}', '>': '\\textgreater{}', '|': '\\textbar{}'};

/** @param {ReportedAnalysis[]} analyses @param {boolean} all false for the cosmology alone */
export function showResults(analyses, all) {
  const described = d3.groups(analyses.flatMap(({parameters}) => parameters), ({name}) => name).map(([, [first]]) => first);
  const cosmological = described.filter(({role}) => role === 'cosmology');
  const rows = all || cosmological.length === 0 ? d3.groups(described, ({group}) => group).flatMap(([, members]) => members) : cosmological;
  const heading = ['', ...analyses.map(({title, estimate}) => title + (estimate.blinded ? ' (blinded)' : ''))];
  /** @param {string} name @param {(estimate: Estimate) => string | undefined} cell */
  const row = (name, cell) => [name, ...analyses.map(({estimate}) => cell(estimate) ?? '')];
  /** @param {string[]} cells */
  const isFilled = ([, ...cells]) => cells.some(Boolean);
  const notes = new Map(rows.flatMap(({name, symbol}) => analyses.flatMap(({estimate}) => {
    const note = estimate.parameters[name]?.note;
    return note ? [/** @type {const} */ ([name, {symbol, note}])] : [];
  })));
  const facts = [
    row('Cosmology', ({cosmology}) => cosmology),
    row('Contaminant form', ({contaminant}) => contaminant),
    row('Objects', ({n}) => count(n)),
    row('Other probes', ({probes}) => probes?.join(' + ').toUpperCase()),
  ].filter(isFilled);

  const table = [
    ...facts,
    ...rows.map(({name, caption}) => row(caption, ({parameters}) => parameters[name] && withError(parameters[name]))),
    row('Contour area over the first', ({comparison}) => comparison?.areaRatio.toFixed(2)),
    row('Shift from the first', ({comparison}) => comparison && `${comparison.shiftSigmas.toFixed(1)}σ${comparison.pValue === undefined ? ' of its own' : ''}`),
    row('Chance of that shift', ({comparison}) => comparison?.pValue === undefined ? '' : chance(comparison.pValue)),
    row('Δχ² against the first', ({comparison}) => comparison?.deltaChi2 === undefined ? '' : signed(comparison.deltaChi2, 1)),
    row('Log Bayes factor against the first', ({comparison}) => comparison?.logBayesFactor === undefined ? '' : signed(comparison.logBayesFactor, 2)),
    row('Tension with the other probes', ({probeTension}) => probeTension && `${probeTension.sigmas.toFixed(1)}σ`),
  ].filter(isFilled);
  d3.select('#results').selectAll('table').data(d3.range(1, heading.length, COLUMNS)).join('table').each(function (from) {
    /** @param {string[]} cells */
    const part = cells => [cells[0], ...cells.slice(from, from + COLUMNS)];
    fillTable(/** @type {Element} */ (this), part(heading), table.map(part).filter(isFilled));
  });
  d3.select('#results-note').text([LEGEND, ...[...notes.values()].map(({symbol, note}) => `${symbol}: ${note}`)].join(' '));

  /** @param {string[]} cells */
  const line = cells => `${cells.join(' & ')} \\\\`;
  /** @param {Parameter | undefined} parameter */
  const inLatex = parameter => parameter ? `$${rounded(parameter.mean, parameter.sd).replace('−', '-')} \\pm ${rounded(parameter.sd, parameter.sd)}$` : '--';
  d3.select('#latex').text([
    `% ${LEGEND}`,
    ...analyses.map(({estimate}) => `% Errors of ${estimate.analysis} are ${estimate.errors}.`),
    ...[...notes].map(([name, {note}]) => `% ${name}: ${note}`),
    `\\begin{tabular}{l${'c'.repeat(analyses.length)}}`,
    '\\hline',
    line(heading.map(asLatex)),
    '\\hline',
    ...facts.map(cells => line(cells.map(asLatex))),
    ...rows.map(({name}) => line(row(`$${analyses.find(({latex}) => name in latex)?.latex[name]}$`, ({parameters}) => inLatex(parameters[name])))),
    '\\hline',
    '\\end{tabular}',
  ].join('\n'));
}

/** @param {string} text */
function asLatex(text) {
  return text.replace(/[\\^~<>|#$%&_{}]/g, character => ESCAPED[character] ?? `\\${character}`);
}
