// The objects that a reader would ask about first.

import {showIf} from './page.js';
import {fillTable, makeButtons, parameterNamed, signed} from './words.js';

/**
 * @param {Notable} notable @param {Analysis} analysis
 * @param {(object: NotableObject) => void} onPick
 */
export function showNotable(notable, analysis, onPick) {
  /** @param {string} table @param {NotableObject[]} objects @param {Record<string, (object: NotableObject) => string>} columns */
  const list = (table, objects, columns) => {
    fillTable(table, ['Object', 'z', ...Object.keys(columns)], objects.map(object =>
        [[object.survey, object.id].filter(Boolean).join(' '), object.z.toFixed(3), ...Object.values(columns).map(cell => cell(object))]));
    makeButtons(`${table} td:first-child`, objects, onPick);
  };
  list('#outliers', notable.outliers, {
    'Pull': ({pull}) => `${signed(pull, 1)}σ`,
    'P(Ia)': ({posteriorPIa}) => posteriorPIa.toFixed(2),
  });
  list('#influential', notable.influential, {
    'Moves': ({parameter}) => parameterNamed(analysis, parameter).symbol,
    'By': ({influence}) => `${signed(influence, 2)}σ`,
  });
  showIf('#suspects', notable.contaminants.length > 0);
  list('#likeliest-contaminants', notable.contaminants, {
    'Stated': ({pIa}) => pIa?.toFixed(2) ?? '',
    'P(Ia)': ({posteriorPIa}) => posteriorPIa < 0.005 ? '< 0.01' : posteriorPIa.toFixed(2),
  });
}
