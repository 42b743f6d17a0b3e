import {showIf} from './page.js';
import {count, fillTable, parameterNamed, rounded} from './words.js';

/** A column for each cosmological parameter, and the largest systematics first. @param {Analysis} analysis */
export function showBudget(analysis) {
  const budget = Object.entries(analysis.estimate.errorBudget ?? {});
  showIf('#errors', budget.length > 0);
  if ( budget.length === 0) return;
  /** @param {string} name @param {string} objects @param {(errors: Errors) => number} part */
  const row = (name, objects, part) => [name, ...budget.map(([, errors]) => rounded(part(errors), errors.statistical)), objects];
  const largestFirst = d3.sort(Object.entries(budget[0][1].bySystematic), ([, error]) => -error);
  fillTable('#budget', ['', ...budget.map(([name]) => parameterNamed(analysis, name).symbol), 'Objects'], [
    row('Total', '', ({total}) => total),
    row('Statistical', '', ({statistical}) => statistical),
    row('All systematics', '', ({systematic}) => systematic),
    ...largestFirst.map(([name]) => row(name, count(analysis.estimate.health.systematics?.[name] ?? analysis.estimate.biasCorrection.objects), ({bySystematic}) => bySystematic[name])),
  ]);
}
