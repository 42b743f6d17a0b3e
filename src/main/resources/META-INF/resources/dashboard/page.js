// Finding and filling the controls of a page.

/** @param {string} id */
export function element(id) {
  return ofType(id, Element);
}

/** @param {string} id */
export function menu(id) {
  return ofType(id, HTMLSelectElement);
}

/** @template {Element} E @param {string} id @param {{new(): E}} type */
export function ofType(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no #${id} of the expected kind`);
}

/** @param {string} selector @param {boolean} shown */
export function showIf(selector, shown) {
  d3.selectAll(selector).property('hidden', !shown);
}

/**
 * Fills a menu, and keeps the reader's choice while it is on offer.
 * @param {string} id @param {string[]} values @param {(value: string) => string} text @param {string} [fallback]
 */
export function offer(id, values, text, fallback) {
  const select = menu(id);
  if ([...select.options].map(option => option.value).join() !== values.join()) {
    const kept = select.value;
    select.replaceChildren(...values.map(value => new Option(text(value), value)));
    select.value = [kept, fallback].find(value => value !== undefined && values.includes(value)) ?? values[0];
  }
}
