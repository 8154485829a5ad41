// Blind review: the gateway sends the verdict only in its answer to a mark.
import { api } from './api.js';
import { button, choice, empty, fill, filters, h, note, panel } from './dom.js';
import { tablePanel } from './figures.js';
import { paper } from './strip.js';
import { alarmLink, KINDS, name, priority, sentence, verdict } from './words.js';

/** @typedef {import('./types.js').Named & {strips: import('./types.js').Strip[]}} Case */

const MARKS = ['true', 'false', 'unsure'];

/** @param {import('./types.js').View} view */
export async function review({ root, query, signal, may }) {
  const status = h('div', { role: 'status' });
  const current = h('div');
  const results = h('div');
  /** @type {Map<string, HTMLElement>} The buttons on show, by their keys. */
  const keys = new Map();
  /** @type {Case | undefined} */
  let previous;

  /**
   * @param {string} key
   * @param {string} label
   * @param {() => Promise<void>} work
   */
  function keyed(key, label, work) {
    const control = button(h('span', {}, h('kbd', {}, key.toUpperCase()), label), status, work);
    control.setAttribute('aria-keyshortcuts', key);
    keys.set(key, control);
    return control;
  }

  /**
   * @param {Case} alarm
   * @param {string} word
   */
  async function mark(alarm, word) {
    /** @type {import('./types.js').Judged} */
    const judged = await api('PUT', `alarms/${alarm.alarmId}/review`, { mark: word });
    previous = alarm;
    await next();
    fill(status, h('p', { class: 'status' }, 'You marked the last one, ', alarmLink(alarm.alarmId, name(alarm)), `, as ${word}. The gateway said: `, verdict(judged), `, ${judged.reason}.`));
  }

  /** @param {Case | undefined} alarm */
  function show(alarm) {
    keys.clear();
    const back = previous && previous !== alarm && keyed('b', 'Back to the last', async () => show(previous));
    if (!alarm) {
      fill(current, panel('Nothing to review', back, empty('Every such alarm with a stored strip has been marked.')));
      return;
    }
    const marks = MARKS.map((word) => keyed(word.charAt(0), sentence(word), () => mark(alarm, word)));
    fill(current, panel(`${name(alarm)}: was this alarm right?`, priority(alarm.priority),
      h('div', { class: 'actions padded' }, ...marks, keyed('s', 'Skip', next), back), ...paper(alarm.strips)));
  }

  async function next() {
    /** @type {[Case | {alarmId: undefined}, {accuracy: import('./types.js').Figures, records: number, parts: number}]} */
    const [drawn, { accuracy, records, parts }] = await Promise.all([api('GET', `reviews/next?${query}`), api('GET', 'reviews')]);
    show(drawn.alarmId === undefined ? undefined : drawn);
    const links = Array.from({ length: parts }, (_, i) =>
      h('a', { href: `api/reviews/records.zip?part=${i + 1}` }, parts > 1 ? `Part ${i + 1}` : 'Download'));
    fill(results, tablePanel(accuracy, may('engineer') && parts > 0 && h('span', { class: 'actions' }, `${records} as WFDB records, without identifiers:`, ...links)));
  }

  addEventListener('keydown', (event) => {
    const typing = event.target instanceof HTMLSelectElement;
    const waiting = current.querySelector('[aria-busy]');
    if (!typing && !waiting && !event.repeat && !event.ctrlKey && !event.metaKey && !event.altKey) keys.get(event.key.toLowerCase())?.click();
  }, { signal });
  await next();
  fill(root,
    h('h1', {}, 'Review', h('small', {}, 'alarms are drawn at random, and the verdict is hidden until you mark one')),
    current, status, results,
    filters('Review these', 'review', choice('Kind', 'kind', query.get('kind'), KINDS.slice(0, 7), 'all arrhythmias')),
    note('Skipping the hard ones flatters the figures: mark them unsure.'));
}
