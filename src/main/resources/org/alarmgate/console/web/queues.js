// What each destination is owed, by unit, and the controls for it.
import { api } from './api.js';
import { button, h, message, note, notify, panel } from './dom.js';
import { liveTable } from './live.js';
import { alarmLink, state, time } from './words.js';

/**
 * @typedef {{name: string, role: string, state: string, waiting: number}} Destination
 * @typedef {{destination: string, unit: string, waiting: number, parked: number, oldest: string}} Queue
 * @typedef {{message: number, alarmId: string, sequence: number, state: string, receivedAt: string, tries: number, reason: string, answer: string}} Queued
 */

/**
 * @param {string} destination
 * @param {string} [unit]
 */
const address = (destination, unit = '') => `#/interfaces/queues?${new URLSearchParams({ destination, unit })}`;

/**
 * A button for what keeps alarms from a destination. It asks first.
 * @param {string} label
 * @param {string} question
 * @param {string} path
 * @param {string} done
 */
const confirmed = (label, question, path, done) => button(label, async () => {
  if (!confirm(question)) return;
  await api('POST', path);
  notify(done);
});

/** @param {Destination} to */
function controls({ name, role, state: now }) {
  const path = `queues/${encodeURIComponent(name)}`;
  const pause = now === 'paused'
    ? button('Resume', () => api('POST', `${path}/resume`).then(() => notify(`${name} is resumed.`)))
    : confirmed('Pause', `Send nothing to ${name} until it is resumed?${role === 'pager' ? ' It will page NOBODY.' : ''}`, `${path}/pause`, `${name} is paused.`);
  return h('span', { class: 'actions' }, pause,
    confirmed('Purge', `Discard all that ${name} is owed, from EVERY unit?`, `${path}/purge`, `The queue of ${name} is discarded.`));
}

/** @param {import('./types.js').View} view */
export function queues({ query, signal }) {
  const [destination, unit] = [query.get('destination'), query.get('unit') ?? ''];
  const destinations = liveTable({ path: 'destinations', signal, none: 'The routes have no destination.', key: (/** @type {Destination} */ to) => to.name }, [
    ['Name', (to) => h('a', { href: address(to.name, unit) }, to.name), 'tight'],
    ['State', (to) => state(to.state)],
    ['Waiting', (to) => String(to.waiting), 'number'],
    ['', controls],
  ]);
  const byUnit = liveTable({ path: 'queues', signal, none: 'Nothing waits.', where: (one) => one.unit === (unit || one.unit), key: (/** @type {Queue} */ one) => `${one.destination} ${one.unit}` }, [
    ['Queue', (one) => h('a', { href: address(one.destination, one.unit) }, `${one.destination}, ${one.unit || 'no unit'}`)],
    ['Waiting', (one) => String(one.waiting), 'number'],
    ['Parked', (one) => String(one.parked), 'number'],
    ['Oldest', (one) => time(one.oldest), 'tight'],
  ]);
  return [
    h('div', { class: 'columns' }, panel('Destinations', false, destinations), panel('By unit', false, byUnit)),
    destination ? panel(`Messages for ${destination}${unit && ` from ${unit}`}, oldest first`, false, messages(destination, unit, signal)) : note('Choose a queue to see its messages.'),
  ];
}

/**
 * @param {string} destination
 * @param {string} unit
 * @param {AbortSignal} signal
 */
function messages(destination, unit, signal) {
  const path = `queues/${encodeURIComponent(destination)}?${new URLSearchParams({ unit })}`;
  return liveTable({ path, signal, limit: 100, none: 'Nothing waits.', key: (/** @type {Queued} */ one) => String(one.message) }, [
    ['Message', (one) => String(one.message), 'number'],
    ['Came', (one) => alarmLink(one.alarmId, time(one.receivedAt)), 'tight'],
    ['Tries', (one) => String(one.tries), 'number'],
    ['Why it waits', (one) => (one.answer ? message(one.reason, async () => ({ message: one.answer })) : one.reason), 'rest'],
    ['', (one) => h('span', { class: 'actions tight' },
      one.state === 'parked' && button('Resend', () => api('POST', `messages/${one.message}/resend`).then(() => notify(`Message ${one.message} is queued again.`))),
      one.state !== 'waiting' && confirmed('Discard', `Never send message ${one.message}, of ${time(one.receivedAt)}, to ${destination}?`, `messages/${one.message}/discard`, `Message ${one.message} is discarded.`))],
  ]);
}
