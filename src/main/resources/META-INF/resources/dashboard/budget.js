import {count, fillTable, parameterNamed, rounded} from './words.js';

/** A column for each cosmological parameter, and the largest systematics first. @param {import('./types.js').Analysis | undefined} analysis */
export function showBudget(analysis) {
  const budget = Object.entries(analysis?.estimate.errorBudget ?? {});
  d3.select('#errors').property('hidden', budget.length === 0);
  if (budget.length === 0) return;
  const row = (name, objects, part) => [name, ...budget.map(([, errors]) => rounded(part(errors), errors.statistical)), objects];
  const largestFirst = d3.sort(Object.entries(budget[0][1].bySystematic), ([, error]) => -error);
  fillTable('#budget', ['', ...budget.map(([name]) => parameterNamed(analysis, name).symbol), 'Objects'], [
    row('Total', '', ({total}) => total),
    row('Statistical', '', ({statistical}) => statistical),
    row('All systematics', '', ({systematic}) => systematic),
    ...largestFirst.map(([name]) => row(name, count(analysis.estimate.health.systematics[name]), ({bySystematic}) => bySystematic[name])),
  ]);
}
