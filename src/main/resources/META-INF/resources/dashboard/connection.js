// The server's events, and the requests that follow from them.

import {subjectEstimate} from './subject.js';

/** The server speaks every second. */
const SILENCE_MS = 5000;
const RETRY_MS = 2000;
const REQUEST_MS = 30000;

/** @type {Silence} */
let lastCause = 'lost';

/**
 * Reconnects by itself: the browser's own retry gives up at a proxy's error page, and never notices a silent connection.
 * @param {(update: Update) => void} onUpdate
 * @param {(cause: Silence) => void} onSilence
 */
export function listen(onUpdate, onSilence) {
  const source = new EventSource('api/events');
  let watchdog = setTimeout(giveUp, SILENCE_MS);

  async function giveUp() {
    clearTimeout(watchdog);
    source.close();
    onSilence(lastCause);
    // An event source does not say why it failed.
    const answer = await get('status', {});
    lastCause = answer instanceof Error && (answer.cause === 401 || answer.cause === 403) ? 'refused' : 'lost';
    onSilence(lastCause);
    setTimeout(() => listen(onUpdate, onSilence), RETRY_MS);
  }

  source.onerror = giveUp;
  source.onmessage = event => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, SILENCE_MS);
    lastCause = 'lost';
    onUpdate(JSON.parse(event.data));
  };
}

/**
 * Asks about the page's subject. Any failure comes back as an error whose cause is the status, and is not thrown.
 * @template {keyof Answers} P @param {P} path @param {Record<string, string>} query
 * @returns {Promise<Answers[P] | Error>}
 */
export async function get(path, query) {
  const subject = subjectEstimate();
  // The page's own address may hold a login, which a request's must not.
  const url = new URL(`api/${path}?${new URLSearchParams({...subject && {analysis: subject.analysis}, ...query})}`, location.origin + location.pathname);
  try {
    const response = await fetch(url, {signal: AbortSignal.timeout(REQUEST_MS)});
    if (!response.ok) return new Error((await response.json().catch(() => ({}))).error ?? 'the service did not answer', {cause: response.status});
    const settings = response.headers.get('Beams-Settings-Digest');
    return subject && settings && settings !== subject.settingsDigest ? new Error('the settings have just changed') : await response.json();
  } catch {
    return new Error('the service did not answer');
  }
}
