import {fillTable} from './words.js';

const FIELDS = {
  survey: 'Survey', id: 'Id', z: 'Redshift', posteriorZ: 'Posterior redshift', posteriorZErr: 'Its error',
  confirmed: 'Confirmed', pIa: 'Stated P(Ia)', posteriorPIa: 'Posterior P(Ia)', uncorrectedPosteriorPIa: 'The same, uncorrected',
  residual: 'Residual (mag)', pull: 'Pull (σ)', cut: 'Fails the cut', retracted: 'Retracted',
  lacks: 'Waits, and lacks', reason: 'Why', epochs: 'Epochs', hostId: 'Host', hostDistance: 'Distance from it (radii)', mwebv: 'Milky Way E(B−V)',
  notFound: 'Not found', notKnown: 'Cannot be told',
};

/** @param {Record<string, string | number | boolean | string[] | undefined>} object */
export function showObject(object) {
  fillTable('#object', [], Object.entries(FIELDS).filter(([field]) => field in object).map(([field, name]) => {
    const value = object[field];
    if (Array.isArray(value)) return [name, value.join(', ') || 'its first fit'];
    return [name, typeof value === 'number' && field !== 'epochs' ? value.toFixed(4) : value === true ? 'yes' : String(value)];
  }));
}
