// Feeds, destinations, and what is stuck or not understood.
import { api, every } from './api.js';
import { button, choice, fill, filters, h, message, note, notify, panel, problem } from './dom.js';
import { liveTable } from './live.js';
import { paste } from './paste.js';
import { queues } from './queues.js';
import { alarmLink, bed, span, state, time } from './words.js';

/**
 * @typedef {import('./types.js').View} View
 * @typedef {{name: string, state: string, shards: number, beds: number, problem?: string}} Member
 * @typedef {{name: string, state: string, silenceMs?: number}} Feed
 * @typedef {{name: string, role: string, state: string, waiting: number, oldest?: string, problem?: string, answer?: string}} Destination
 * @typedef {{message: number, destination: string, alarmId: string, at: string, error: string, answer: string}} Parked
 * @typedef {{name: string, at: string, from: string, fault: string}} Rejected
 * @typedef {{what: string, code: string, sender: string, dialect: string, count: number, last: string}} Unmapped
 * @typedef {{bed: string, alarms: number, unscored: number, alarmId: string, last: string, reason: string}} Unscored
 * @typedef {{bed: string, unit: string, alarms: number, scored: number, signalLagMs?: number, pulseLagMs?: number}} Lags
 * @typedef {{destination: string, unit: string, cause: string, alarms: number, last: string, alarmId: string}} Unlinked
 */

/** @type {Record<string, {title: string, show: (view: View) => Promise<import('./dom.js').Child[]>}>} */
const PARTS = {
  '': { title: 'Overview', show: overview },
  queues: { title: 'Queues', show: async (view) => [await unitChoice(view), ...queues(view)] },
  signals: { title: 'Signals and lags', show: signals },
  patients: { title: 'Unmatched patients', show: patients },
};

/** @param {View} view */
export async function interfaces(view) {
  const { root, argument, signal } = view;
  const part = PARTS[argument];
  if (!part) throw new Error('There is no such page.');
  const edits = h('div');
  let shown = '';
  every(2000, signal, () => api('GET', 'changes/refused', undefined, { refresh: true }).then((/** @type {{at: string, subject: string, error: string}[]} */ all) => {
    if (JSON.stringify(all) !== shown) fill(edits, ...all.map((edit) => problem(`The edit of the ${edit.subject} at ${time(edit.at)} was refused, so the old version is in force: ${edit.error}`)));
    shown = JSON.stringify(all);
  }, () => {}));
  const links = Object.entries(PARTS).map(([path, { title }]) => h('a', { href: `#/interfaces/${path}`, ...(path === argument ? { 'aria-current': 'true' } : {}) }, title));
  fill(root, h('h1', {}, 'Interfaces'), h('p', { class: 'actions queues' }, ...links), edits, ...await part.show(view));
}

/** @param {View} view */
async function unitChoice({ argument, query }) {
  /** @type {string[]} */
  const units = await api('GET', 'units');
  return filters('Show', `interfaces/${argument}`, choice('Unit', 'unit', query.get('unit'), units, 'all'));
}

/**
 * @param {View} view
 * @returns {(item: {unit: string}) => boolean}
 */
const ofUnit = ({ query }) => ({ unit }) => unit === (query.get('unit') || unit);

/** @param {View} view */
async function overview({ signal }) {
  /** @type {Member[]} */
  const members = await api('GET', 'nodes');
  const nodes = members.length > 0 && panel('Nodes', false, liveTable({ path: 'nodes', signal, none: '', key: (/** @type {Member} */ node) => node.name }, [
    ['Name', (node) => node.name, 'tight'],
    ['State', (node) => state(node.state), 'tight'],
    ['Shards', (node) => String(node.shards), 'number'],
    ['Beds', (node) => String(node.beds), 'number'],
    ['Why it is down', (node) => node.problem, 'rest'],
  ]));
  const destinations = liveTable({ path: 'destinations', signal, none: 'The routes have no destination.', key: (/** @type {Destination} */ to) => to.name }, [
    ['Name', (to) => `${to.name} (${to.role})`, 'tight'],
    ['State', (to) => state(to.state)],
    ['Queue', (to) => h('a', { href: `#/interfaces/queues?${new URLSearchParams({ destination: to.name })}` }, String(to.waiting)), 'number'],
    ['Oldest', (to) => to.oldest && time(to.oldest), 'tight'],
    ['Why it waits', (to) => h('div', {}, to.problem ?? (to.waiting > 0 && to.state === 'up' && 'being sent'), to.answer && h('pre', {}, to.answer.replaceAll('\r', '\n'))), 'rest'],
  ]);
  const feeds = liveTable({ path: 'feeds', signal, none: 'No monitor is sending waveforms, results or keep-alives.', key: (/** @type {Feed} */ feed) => feed.name }, [
    ['Sender', (feed) => feed.name],
    ['State', (feed) => state(feed.state)],
    ['Last message', (feed) => (feed.silenceMs === undefined ? 'see its alarm' : `${span(feed.silenceMs)} ago`), 'number'],
  ]);
  const unmapped = liveTable({ path: 'unmapped', signal, none: 'Every code and bed since the start is known.', key: (/** @type {Unmapped} */ code) => [code.what, code.code, code.sender, code.dialect].join() }, [
    ['Of', (code) => code.what],
    ['Code', (code) => h('code', {}, code.code)],
    ['Sender', (code) => `${code.sender} (${code.dialect})`],
    ['Times', (code) => String(code.count), 'number'],
    ['Last', (code) => time(code.last), 'when'],
  ]);
  const parked = liveTable({ path: 'parked', signal, limit: 100, none: 'No destination has refused a message for good.', key: (/** @type {Parked} */ one) => String(one.message) }, [
    ['Refused', (one) => alarmLink(one.alarmId, time(one.at)), 'tight'],
    ['By', (one) => one.destination, 'tight'],
    ['Why', (one) => message(one.error, async () => ({ message: one.answer || 'It gave no reason.' })), 'rest'],
  ]);
  const retryParked = button('Retry all', async () => {
    /** @type {{retried: number}} */
    const { retried } = await api('POST', 'parked/retry');
    notify(`Parked messages queued again: ${retried}.`);
  });
  const rejected = liveTable({ path: 'rejected', signal, limit: 25, none: 'No broken message has come.', key: (/** @type {Rejected} */ one) => one.name }, [
    ['Came', (one) => time(one.at), 'tight'],
    ['From', (one) => one.from, 'tight'],
    ['Fault', (one) => message(one.fault, () => api('GET', `rejected/${one.name}`)), 'rest'],
    ['', (one) => button('Retry', async () => {
      await api('POST', `rejected/${one.name}/retry`);
      notify('The message was taken.');
    })],
  ]);
  return [
    nodes, panel('Destinations', false, destinations),
    h('div', { class: 'columns' }, panel('Feeds', false, feeds), panel('Unmapped codes', false, unmapped)),
    panel('Parked messages', retryParked, parked),
    panel('Rejected messages', false, rejected, note('A broken alarm was forwarded as it came, so a retry can page again.')),
    paste(),
  ];
}

/** @param {View} view */
async function signals(view) {
  const { signal } = view;
  const seconds = (/** @type {number | undefined} */ millis) => (millis === undefined ? '–' : `${(millis / 1000).toFixed(1)} s`);
  const lags = liveTable({ path: 'beds', signal, where: ofUnit(view), none: 'No bed has had an arrhythmia alarm since the start.', key: (/** @type {Lags} */ one) => one.bed }, [
    ['Unit', (one) => one.unit, 'tight'],
    ['Bed', (one) => bed(one.bed, 1), 'tight'],
    ['Scored in time', (one) => `${one.scored} of ${one.alarms}`, 'number'],
    ['Signal behind its alarms', (one) => seconds(one.signalLagMs), 'number'],
    ['Pulse behind its ECG', (one) => seconds(one.pulseLagMs), 'number'],
  ]);
  const unscored = liveTable({
    path: 'unscored', signal, seconds: 10, limit: 500, none: 'No arrhythmia or limit alarm went unscored in the last 24 hours.',
    where: (one) => ofUnit(view)({ unit: one.bed.split('^')[0] ?? '' }), key: (/** @type {Unscored} */ one) => one.bed,
  }, [
    ['Bed', (one) => bed(one.bed), 'tight'],
    ['In 24 h', (one) => `${one.unscored} of ${one.alarms}`, 'number'],
    ['Last reason', (one) => alarmLink(one.alarmId, one.reason)],
  ]);
  return [await unitChoice(view), h('div', { class: 'columns' },
    panel('Lags', false, lags, note('From each bed’s last 20 arrhythmia alarms. A signal that comes later than the scoring deadline leaves its alarm unscored.')),
    panel('Beds that cannot be scored', false, unscored))];
}

/** @param {View} view */
async function patients(view) {
  const unlinked = liveTable({
    path: 'unlinked', signal: view.signal, seconds: 5, where: ofUnit(view), none: 'Every alarm that an EHR has taken is in a patient’s chart.',
    key: (/** @type {Unlinked} */ one) => [one.unit, one.destination, one.cause].join(),
  }, [
    ['Unit', (one) => one.unit || 'No unit', 'tight'],
    ['Destination', (one) => one.destination, 'tight'],
    ['Alarms', (one) => String(one.alarms), 'number'],
    ['Last', (one) => time(one.last), 'tight'],
    ['Cause', (one) => one.cause, 'rest'],
    ['', (one) => alarmLink(one.alarmId, 'An example'), 'tight'],
  ]);
  return [await unitChoice(view), panel('Alarms that are in no chart', false, unlinked, note('The gateway looks for their patients again by itself, and links each alarm once the EHR knows its patient.'))];
}
