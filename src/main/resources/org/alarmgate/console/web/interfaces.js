// Feeds, destinations, and what is stuck or not understood.
import { api, every } from './api.js';
import { button, facts, fill, form, h, message, note, panel, problem, table } from './dom.js';
import { alarmLink, bed, span, time } from './words.js';

/**
 * @typedef {{name: string, state: string, shards: number, beds: number, problem?: string}} Member
 * @typedef {{name: string, state: string, silenceMs?: number}} Feed
 * @typedef {{name: string, role: string, state: string, waiting: number, oldest?: string, problem?: string, unlinked?: {cause: string, alarms: number}[]}} Destination
 * @typedef {{destination: string, alarmId: string, at: string, error: string, answer: string}} Parked
 * @typedef {{name: string, at: string, from: string, fault: string}} Rejected
 * @typedef {{what: string, code: string, sender: string, dialect: string, count: number, last: string}} Unmapped
 * @typedef {{bed: string, alarms: number, unscored: number, alarmId: string, last: string, reason: string}} Unscored
 * @typedef {{dialect: string, fault?: string, items: ({item: string, route: string[]} & Record<string, unknown>)[]}} Reading
 */

/** @type {Record<string, string>} */
const SIGNS = { up: '✓', untried: '…' };

/** @param {string} word */
const state = (word) => h('span', { class: word in SIGNS ? 'state' : 'state bad' }, `${SIGNS[word] ?? '✕'} ${word}`);

/** @param {import('./types.js').View} view */
export async function interfaces({ root, signal }) {
  const status = h('div', { role: 'status' });
  const say = (/** @type {string} */ text) => fill(status, h('p', { class: 'status' }, text));

  /**
   * A list that keeps itself fresh, except while the user is reading a message in it.
   * @template T
   * @param {string} path
   * @param {number} seconds
   * @param {(items: T[]) => Node} draw
   */
  function live(path, seconds, draw) {
    const box = h('div');
    let shown = '';
    every(seconds * 1000, signal, () => api('GET', path).then((/** @type {T[]} */ items) => {
      if (JSON.stringify(items) === shown || box.querySelector('details[open]')) return;
      shown = JSON.stringify(items);
      fill(box, draw(items));
    }, (error) => {
      shown = '';
      fill(box, problem(error));
    }));
    return box;
  }

  const nodes = live('nodes', 2, (/** @type {Member[]} */ all) => (all.length === 0 ? h('div') : panel('Nodes', false, table(all, '', [
    ['Name', (node) => node.name, 'tight'],
    ['State', (node) => state(node.state), 'tight'],
    ['Shards', (node) => String(node.shards), 'number'],
    ['Beds', (node) => String(node.beds), 'number'],
    ['Why it is down', (node) => node.problem, 'rest'],
  ]))));
  const destinations = live('destinations', 2, (/** @type {Destination[]} */ all) => table(all, 'The routes have no destination.', [
    ['Name', (to) => `${to.name} (${to.role})`],
    ['State', (to) => state(to.state)],
    ['Queue', (to) => String(to.waiting), 'number'],
    ['Oldest', (to) => to.oldest && time(to.oldest)],
    ['Why it waits', (to) => to.problem ?? (to.waiting > 0 && 'being sent')],
    ['Alarms not linked to a chart', (to) => to.unlinked?.map(({ cause, alarms }) => `${alarms}: ${cause}`).join('; ')],
  ]));
  const feeds = live('feeds', 2, (/** @type {Feed[]} */ all) => table(all, 'No monitor is sending waveforms, results or keep-alives.', [
    ['Sender', (feed) => feed.name],
    ['State', (feed) => state(feed.state)],
    ['Last message', (feed) => (feed.silenceMs === undefined ? 'see its alarm' : `${span(feed.silenceMs)} ago`), 'number'],
  ]));
  const parked = live('parked', 2, (/** @type {Parked[]} */ all) => table(all, 'No destination has refused a message for good.', [
    ['Refused', (one) => alarmLink(one.alarmId, time(one.at)), 'tight'],
    ['By', (one) => one.destination],
    ['Why', (one) => message(one.error, async () => ({ message: one.answer || 'It gave no reason.' })), 'rest'],
  ]));
  const retryParked = button('Retry all', status, async () => {
    /** @type {{retried: number}} */
    const { retried } = await api('POST', 'parked/retry');
    say(`Parked messages queued again: ${retried}.`);
  });
  const rejected = live('rejected?limit=25', 2, (/** @type {Rejected[]} */ all) => table(all, 'No broken message has come.', [
    ['Came', (one) => time(one.at), 'tight'],
    ['From', (one) => one.from, 'tight'],
    ['Fault', (one) => message(one.fault, () => api('GET', `rejected/${one.name}`)), 'rest'],
    ['', (one) => button('Retry', status, async () => {
      await api('POST', `rejected/${one.name}/retry`);
      say('The message was taken.');
    })],
  ]));
  const unmapped = live('unmapped', 5, (/** @type {Unmapped[]} */ all) => table(all, 'Every code since the start is known.', [
    ['Of', (code) => code.what],
    ['Code', (code) => h('code', {}, code.code)],
    ['Sender', (code) => `${code.sender} (${code.dialect})`],
    ['Times', (code) => String(code.count), 'number'],
    ['Last', (code) => time(code.last)],
  ]));
  const unscored = live('unscored', 10, (/** @type {Unscored[]} */ all) => table(all, 'No arrhythmia or limit alarm went unscored in the last 24 hours.', [
    ['Bed', (one) => bed(one.bed), 'tight'],
    ['In 24 h', (one) => `${one.unscored} of ${one.alarms}`, 'number'],
    ['Last reason', (one) => alarmLink(one.alarmId, one.reason)],
  ]));
  fill(root, h('h1', {}, 'Interfaces'), status, nodes,
    h('div', { class: 'columns' },
      panel('Destinations', false, destinations), panel('Feeds', false, feeds),
      panel('Beds that cannot be scored', false, unscored), panel('Unmapped codes', false, unmapped)),
    panel('Parked messages', retryParked, parked),
    panel('Rejected messages', false, rejected, note('The newest 25. A broken alarm was forwarded as it came, so a retry can page again.')),
    paste());
}

function paste() {
  const result = h('div', { 'aria-live': 'polite' });

  /** @param {Record<string, string>} values */
  async function read(values) {
    /** @type {Reading[]} */
    const readings = await api('POST', 'inspect', values.message ?? '');
    fill(result, ...readings.flatMap((reading) => [
      facts([['Dialect', reading.dialect], ['Fault', reading.fault && h('b', {}, reading.fault)]]),
      table(reading.items, 'Nothing could be read.', [
        ['Item', (one) => h('b', {}, one.item), 'tight'],
        ['Read as', (one) => pairs({ ...one, item: '', route: '' })],
        ['Route', (one) => h('ul', {}, ...one.route.map((step) => h('li', {}, step)))],
      ]),
    ]));
  }

  return panel('Try a message', false,
    form('Read it', result, read, h('label', {}, 'HL7 or FHIR. Nothing is stored or sent.', h('textarea', { name: 'message', rows: '6', spellcheck: 'false', wrap: 'off' }))),
    result);
}

/**
 * @param {object} fields
 * @returns {string}
 */
function pairs(fields) {
  return Object.entries(fields).filter(([, value]) => value !== '')
    .map(([key, value]) => `${key}: ${typeof value === 'object' ? `(${pairs(value)})` : value}`).join(', ');
}
