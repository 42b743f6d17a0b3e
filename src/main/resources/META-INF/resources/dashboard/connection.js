// The server's events, and the requests that follow from them.

/** The server speaks every second. */
const SILENCE_MS = 5000;
const RETRY_MS = 2000;
const REQUEST_MS = 15000;

/**
 * Reconnects by itself: the browser's own retry gives up at a proxy's error page, and never notices a silent connection.
 * @param {(update: Update) => void} onUpdate
 * @param {() => void} onSilence
 */
export function listen(onUpdate, onSilence) {
  const source = new EventSource('api/events');
  let watchdog = setTimeout(giveUp, SILENCE_MS);

  function giveUp() {
    clearTimeout(watchdog);
    source.close();
    onSilence();
    setTimeout(() => listen(onUpdate, onSilence), RETRY_MS);
  }

  source.onerror = giveUp;
  source.onmessage = event => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, SILENCE_MS);
    onUpdate(JSON.parse(event.data));
  };
}

/**
 * Any failure comes back as an error, and is not thrown.
 * @template {keyof Answers} P @param {P} path @param {Record<string, string>} query
 * @returns {Promise<Answers[P] | Error>}
 */
export async function get(path, query) {
  // The page's own address may hold a login, which a request's must not.
  const url = new URL(`api/${path}?${new URLSearchParams(query)}`, location.origin + location.pathname);
  try {
    const response = await fetch(url, {signal: AbortSignal.timeout(REQUEST_MS)});
    const answer = await response.json();
    return response.ok ? answer : new Error(answer.error);
  } catch {
    return new Error('the service did not answer');
  }
}
