import {get} from './connection.js';
import {fillTable} from './words.js';

const FIELDS = {
  survey: 'Survey', id: 'Id', z: 'Redshift', posteriorZ: 'Posterior redshift', posteriorZErr: 'Its error',
  confirmed: 'Confirmed', pIa: 'Stated P(Ia)', posteriorPIa: 'Posterior P(Ia)', uncorrectedPosteriorPIa: 'The same, uncorrected',
  residual: 'Residual (mag)', cut: 'Fails the cut', retracted: 'Retracted', error: 'Not found',
};

/** @param {string} survey @param {string} id @param {string} analysis */
export async function lookUp(survey, id, analysis) {
  const object = await get(`objects/${encodeURIComponent(survey || '-')}/${encodeURIComponent(id)}`, {analysis});
  showObject(object instanceof Error ? {error: object.message} : object);
}

/** @param {Record<string, string | number | boolean>} object */
export function showObject(object) {
  fillTable('#object', [], Object.entries(FIELDS).filter(([field]) => field in object).map(([field, name]) => {
    const value = object[field];
    return [name, typeof value === 'number' ? value.toFixed(4) : String(value)];
  }));
}
