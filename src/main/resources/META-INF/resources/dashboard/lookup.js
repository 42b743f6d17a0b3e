import {get} from './connection.js';
import {fillTable} from './words.js';

const FIELDS = {
  survey: 'Survey', id: 'Id', z: 'Redshift', confirmed: 'Confirmed', pIa: 'Stated P(Ia)', posteriorPIa: 'Posterior P(Ia)',
  residual: 'Residual (mag)', cut: 'Fails the cut', retracted: 'Retracted', error: 'Not found',
};

/** @param {string} survey @param {string} id @param {string} analysis */
export async function lookUp(survey, id, analysis) {
  const object = await get(`objects/${encodeURIComponent(survey || '-')}/${encodeURIComponent(id)}`, {analysis});
  fillTable('#object', [], Object.entries(FIELDS).filter(([field]) => field in object)
      .map(([field, name]) => [name, typeof object[field] === 'number' ? object[field].toFixed(4) : String(object[field])]));
}
