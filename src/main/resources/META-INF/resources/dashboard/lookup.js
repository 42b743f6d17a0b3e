import {get} from './connection.js';
import {fillTable} from './words.js';

const FIELDS = {
  survey: 'Survey', id: 'Id', z: 'Redshift', posteriorZ: 'Posterior redshift', posteriorZErr: 'Its error',
  confirmed: 'Confirmed', pIa: 'Stated P(Ia)', posteriorPIa: 'Posterior P(Ia)', uncorrectedPosteriorPIa: 'The same, uncorrected',
  residual: 'Residual (mag)', cut: 'Fails the cut', retracted: 'Retracted',
  lacks: 'Waits, and lacks', reason: 'Why', epochs: 'Epochs', hostId: 'Host', hostDistance: 'Distance from it (radii)', mwebv: 'Milky Way E(B−V)',
  error: 'Not found',
};

/** @param {string} survey @param {string} id @param {string} analysis */
export async function lookUp(survey, id, analysis) {
  const object = await get(`objects/${encodeURIComponent(survey || '-')}/${encodeURIComponent(id)}`, {analysis});
  showObject(object instanceof Error ? {error: object.message} : object);
}

/** @param {Record<string, string | number | boolean | string[]>} object */
export function showObject(object) {
  fillTable('#object', [], Object.entries(FIELDS).filter(([field]) => field in object).map(([field, name]) => {
    const value = object[field];
    if (Array.isArray(value)) return [name, value.join(', ') || 'its first fit'];
    return [name, typeof value === 'number' && field !== 'epochs' ? value.toFixed(4) : String(value)];
  }));
}
