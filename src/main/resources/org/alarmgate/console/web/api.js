// Talks to the gateway.

/** Fired on the window when a request finds that the session is over. */
export const SIGNED_OUT = 'alarmgate-signed-out';

export const NO_ANSWER = 'The gateway did not answer.';

let csrf = 'none';

/** @param {string} token */
export function useCsrf(token) {
  csrf = token;
}

/**
 * @template T
 * @param {string} method
 * @param {string} path what follows /api/
 * @param {string | object} [body]
 * @param {{seconds?: number, refresh?: boolean}} [options] how long to wait, and whether the page
 *   asks by itself, which keeps no session alive
 * @returns {Promise<T>}
 */
export async function api(method, path, body, { seconds = 110, refresh = false } = {}) {
  let response;
  let json;
  try {
    response = await fetch(`api/${path}`, {
      method,
      headers: { 'X-CSRF-Token': csrf, 'X-Refresh': String(refresh) },
      body: typeof body === 'object' ? JSON.stringify(body) : body,
      signal: AbortSignal.timeout(seconds * 1000),
    });
    json = await response.json();
  } catch {
    throw new Error(NO_ANSWER);
  }
  if (response.status === 401 && path !== 'session') dispatchEvent(new Event(SIGNED_OUT));
  if (!response.ok) throw new Error(json.error ?? `The gateway answered with status ${response.status}.`);
  return json;
}

/**
 * Runs work now, and again after each pause, until the signal is aborted.
 * @param {number} millis
 * @param {AbortSignal | null} signal
 * @param {() => Promise<void> | void} work must not fail
 */
export async function every(millis, signal, work) {
  while (!signal?.aborted) {
    await work();
    await new Promise((resume) => setTimeout(resume, millis));
  }
}
