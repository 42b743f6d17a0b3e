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
 * Fills a menu. It takes the choice that the address holds, or else keeps its own while that is on offer.
 * @param {string} id @param {string[]} values @param {(value: string) => string} text @param {string} [fallback]
 */
export function offer(id, values, text, fallback) {
  const select = menu(id);
  if ([...select.options].map(option => option.value + option.label).join() !== values.map(value => value + text(value)).join()) {
    const wishes = [choices().get(id), select.value, fallback];
    select.replaceChildren(...values.map(value => Object.assign(new Option(text(value), value), {label: text(value)})));
    select.value = wishes.find(value => typeof value === 'string' && values.includes(value)) ?? values[0];
  }
}

function choices() {
  return new URLSearchParams(location.hash.slice(1));
}

let printing = false;

export function isPrinting() {
  return printing;
}

/** Draws again after a choice, which goes into the address, and for another width or for paper. @param {() => void} draw */
export function redrawOnChange(draw) {
  addEventListener('change', ({target}) => {
    if (target instanceof HTMLSelectElement) {
      const all = choices();
      all.set(target.id, target.value);
      location.replace(`#${all}`);
    }
    draw();
  });
  addEventListener('hashchange', () => {
    for (const [id, value] of choices()) {
      const select = document.getElementById(id);
      if (select instanceof HTMLSelectElement && [...select.options].some(option => option.value === value)) select.value = value;
    }
    draw();
  });
  addEventListener('resize', draw);
  for (const event of ['beforeprint', 'afterprint']) {
    addEventListener(event, () => {
      printing = event === 'beforeprint';
      draw();
    });
  }
}
