// Says whether the nurse was told.
import { h } from './dom.js';
import { span } from './words.js';

/** @typedef {import('./types.js').Delivery} Delivery */

/** @type {Record<string, string>} What stands before the destination's name. */
const OUTCOMES = {
  refused: 'Refused by', failing: 'Not yet at', discarded: 'Discarded, never at', expired: 'Too old for', queued: 'Queued for',
  late: 'Late at', waiting: 'Waiting for', delivered: 'Taken by', filtered: 'Filtered out for', skipped: 'Not sent to',
};

/** @type {Record<string, string>} */
const PAGES = { undeliverable: 'page undeliverable', rejected: 'page declined', read: 'page read', accepted: 'page accepted', delivered: 'page on the phone' };

/** @param {Delivery} one */
function words({ outcome, destination, sequence, waitedMs = 0 }) {
  const text = outcome === 'late' ? `${span(waitedMs)} late at ${destination}` : `${OUTCOMES[outcome]} ${destination}`;
  return sequence > 1 ? `Update: ${text}` : text;
}

/**
 * The worst that has become of an alarm's messages to the pagers.
 * @param {import('./types.js').Alarm} alarm
 * @returns {{text: string, bad: boolean}}
 */
function summary({ deliveries, action, page = '', holdLeftMs }) {
  if (holdLeftMs !== undefined) return { text: 'Not yet: held', bad: false };
  if (!deliveries) return { text: 'Not known', bad: false };
  if (action === 'suppressed' && deliveries.every((one) => one.outcome === 'skipped')) return { text: 'Paged nobody', bad: false };
  const worst = deliveries[0];
  if (!worst) return { text: 'No pager here gets it', bad: true };
  const good = ['delivered', 'waiting', 'queued'].includes(worst.outcome) && !['undeliverable', 'rejected'].includes(page);
  return { text: [words(worst), PAGES[page]].filter(Boolean).join(', '), bad: !good };
}

/** @param {import('./types.js').Alarm} alarm */
export function delivery(alarm) {
  const { text, bad } = summary(alarm);
  return h('span', { class: bad ? 'delivery bad' : 'delivery', title: alarm.deliveries?.[0]?.error || text }, bad ? `✕ ${text}` : text);
}

/**
 * The same, with every pager and its own reason.
 * @param {import('./types.js').Alarm} alarm
 */
export function deliveryInFull(alarm) {
  const lines = (alarm.deliveries ?? []).filter((one, i) => one.error || (i > 0 && !['skipped', 'waiting'].includes(one.outcome)))
    .map((one) => h('li', {}, words(one), one.error && `: ${one.error}`, one.answer && h('pre', {}, one.answer.replaceAll('\r', '\n'))));
  return h('div', { class: 'told' }, h('p', {}, delivery(alarm)), lines.length > 0 && h('ul', {}, ...lines));
}
