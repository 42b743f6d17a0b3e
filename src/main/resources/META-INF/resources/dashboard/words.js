// Names and numbers as people read them.

/** @param {Analysis} analysis @param {string} name */
export function parameterNamed(analysis, name) {
  return analysis.parameters.find(parameter => parameter.name === name) ?? {name, role: '', group: '', symbol: name, caption: name};
}

/** To the place that shows two digits of the error. @param {number} value @param {number} sd */
export function rounded(value, sd) {
  return value.toFixed(Math.max(0, Math.min(8, 1 - Math.floor(Math.log10(sd))))).replace('-', '−');
}

/** @param {Parameter} parameter */
export function withError({mean, sd}) {
  return `${rounded(mean, sd)} ± ${rounded(sd, sd)}`;
}

/** @param {number} value */
export function count(value) {
  return Math.round(value).toLocaleString('en-US');
}

/** @param {number} value @param {number} places */
export function signed(value, places) {
  return d3.format(`+.${places}f`)(value);
}

/** A p-value. @param {number} value */
export function chance(value) {
  return d3.format(value < 0.001 ? '.1e' : '.2r')(value);
}

/** The entries that are not zero, or "none". @param {Record<string, number>} tally */
export function counts(tally) {
  return Object.entries(tally).filter(([, n]) => n > 0).map(([name, n]) => `${name}: ${count(n)}`).join(', ') || 'none';
}

/** @param {number} milliseconds */
export function ago(milliseconds) {
  const seconds = Math.max(0, milliseconds / 1000);
  const [unit, size] = Object.entries({days: 86400, h: 3600, min: 60}).find(([, size]) => seconds >= 2 * size) ?? ['s', 1];
  return `${Math.round(seconds / size)} ${unit} ago`;
}

/** Cells are set as text, never as markup. @param {string | Element} selector @param {string[]} heading @param {string[][]} rows */
export function fillTable(selector, heading, rows) {
  const table = d3.select(typeof selector === 'string' ? document.querySelector(selector) : selector);
  for (const {part, cell, data} of [{part: 'thead', cell: 'th', data: heading.length ? [heading] : []}, {part: 'tbody', cell: 'td', data: rows}]) {
    const cells = table.selectAll(part).data([data]).join(part)
        .selectAll('tr').data(data).join('tr')
        .selectAll(cell).data(row => row).join(cell);
    setText(cells, text => text);
  }
}

/**
 * Turns the text of each cell into a button.
 * @template D @param {string} cells @param {D[]} objects one for each @param {(object: D) => void} onPick
 */
export function makeButtons(cells, objects, onPick) {
  d3.selectAll(cells).data(objects).each(function (object) {
    const cell = d3.select(this);
    const text = cell.text();
    if (cell.select('button').empty()) cell.text('').append('button').text(text);
    cell.select('button').on('click', () => onPick(object));
  });
}

/**
 * Leaves text that has not changed alone, so that it can be selected while the page updates.
 * @template D @param {d3.Selection<any, D, any, any>} selection @param {(datum: D) => string} text
 */
export function setText(selection, text) {
  selection.filter(function (datum) { return this.textContent !== text(datum); }).text(text);
}
