// Talks to the gateway.

/** Fired on the window when a request finds that the session is over. */
export const SIGNED_OUT = 'alarmgate-signed-out';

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
 * @param {number} [seconds] how long to wait
 * @returns {Promise<T>}
 */
export async function api(method, path, body, seconds = 110) {
  let response;
  let json;
  try {
    response = await fetch(`api/${path}`, {
      method,
      headers: { 'X-CSRF-Token': csrf },
      body: typeof body === 'object' ? JSON.stringify(body) : body,
      signal: AbortSignal.timeout(seconds * 1000),
    });
    json = await response.json();
  } catch {
    throw new Error('The gateway did not answer.');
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
