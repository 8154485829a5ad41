// Blind review: the gateway sends the verdict only in its answer to a mark.
import { api } from './api.js';
import { button, choice, dismissNotice, empty, fill, filters, h, note, panel } from './dom.js';
import { tablePanel } from './figures.js';
import { paper } from './strip.js';
import { actionText, alarmLink, KINDS, name, priority, sentence, verdict } from './words.js';

/** @typedef {import('./types.js').Named & {strips: import('./types.js').Strip[]}} Case */

/**
 * @typedef {import('./types.js').Figures} Figures
 * @typedef {{accuracy: Figures, apart: Figures, disputed: Figures, queues: Record<string, number>, records: number, parts: number}} Summary
 */

const MARKS = ['true', 'false', 'unsure'];

/** @type {Record<string, string>} */
const QUEUES = { unmarked: 'At random', requested: 'Sent from What-if', second: 'Second opinions', skipped: 'Skipped by you' };

/** A key or click that comes sooner after the last, or after a new strip, was not about that strip. */
const LOOK_MS = 700;

/** @param {import('./types.js').View} view */
export async function review({ root, query, signal, may }) {
  const status = h('div', { role: 'status', class: 'last-mark' });
  const current = h('div');
  const results = h('div');
  const queues = h('p', { class: 'actions queues' });
  let readyAt = 0;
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
    const control = button(h('span', {}, h('kbd', {}, key.toUpperCase()), label), async () => {
      if (performance.now() < readyAt || current.querySelectorAll('[aria-busy]').length > 1) return pause();
      dismissNotice();
      await work();
    });
    control.setAttribute('aria-keyshortcuts', key);
    keys.set(key, control);
    return control;
  }

  function pause() {
    const until = performance.now() + LOOK_MS;
    readyAt = until;
    current.setAttribute('data-paused', '');
    setTimeout(() => readyAt === until && current.removeAttribute('data-paused'), LOOK_MS + 1);
  }

  /**
   * @param {Case} alarm
   * @param {string} word
   */
  async function mark(alarm, word) {
    /** @type {import('./types.js').Judged & {action: string, heldMs: number, review: import('./types.js').Review}} */
    const judged = await api('PUT', `alarms/${alarm.alarmId}/review`, { mark: word });
    previous = alarm;
    await next();
    pause();
    const others = judged.review.disputed ? ' Another reviewer disagrees.' : '';
    fill(status, h('p', { class: 'status' }, 'You marked the last one, ', alarmLink(alarm.alarmId, name(alarm)), `, as ${word}. The gateway said at first: `,
      verdict(judged), `, ${judged.reason}. ${actionText(judged)}.${others}`));
  }

  /** @param {Case} alarm */
  async function skip(alarm) {
    await api('POST', `alarms/${alarm.alarmId}/skip`);
    await next();
    pause();
  }

  /** @param {Case | undefined} alarm */
  function show(alarm) {
    keys.clear();
    const back = previous && previous !== alarm && keyed('b', 'Back to the last', async () => show(previous));
    if (!alarm) {
      fill(current, panel('Nothing to review', back, empty('Every alarm of this sort has been marked or skipped.')));
      return;
    }
    const marks = MARKS.map((word) => keyed(word.charAt(0), sentence(word), () => mark(alarm, word)));
    fill(current, panel(`${name(alarm)}: was this alarm right?`, priority(alarm.priority),
      h('div', { class: 'actions padded' }, ...marks, keyed('s', 'Skip', () => skip(alarm)), back), ...paper(alarm.strips)));
  }

  async function next() {
    /** @type {[Case | {alarmId: undefined}, Summary]} */
    const [drawn, { accuracy, apart, disputed, queues: counts, records, parts }] = await Promise.all([api('GET', `reviews/next?${query}`), api('GET', 'reviews')]);
    fill(queues, ...Object.entries(QUEUES).map(([queue, title]) => h('a',
      { href: `#/review?queue=${queue}`, ...(queue === (query.get('queue') ?? 'unmarked') ? { 'aria-current': 'true' } : {}) },
      queue in counts ? `${title} (${counts[queue]})` : title)));
    show(drawn.alarmId === undefined ? undefined : drawn);
    const links = Array.from({ length: parts }, (_, i) =>
      h('a', { href: `api/reviews/records.zip?part=${i + 1}` }, parts > 1 ? `Part ${i + 1}` : 'Download'));
    fill(results, tablePanel(accuracy, may('engineer') && parts > 0 && h('span', { class: 'actions' }, `${records} as WFDB records, without identifiers:`, ...links)),
      ...[apart, disputed].filter((figures) => figures.rows.length > 0).map((figures) => tablePanel(figures)));
  }

  addEventListener('keydown', (event) => {
    const typing = event.target instanceof HTMLSelectElement;
    if (!typing && !event.repeat && !event.ctrlKey && !event.metaKey && !event.altKey) keys.get(event.key.toLowerCase())?.click();
  }, { signal });
  await next();
  fill(root,
    h('h1', {}, 'Review', h('small', {}, 'alarms are drawn at random, and the verdict is hidden until you mark one')),
    queues, status, current, results,
    filters('Review these', 'review', choice('Kind', 'kind', query.get('kind'), KINDS.slice(0, 7), 'all arrhythmias'),
      h('input', { type: 'hidden', name: 'queue', value: query.get('queue') ?? '' })),
    note('Skipping the hard ones flatters the figures: mark them unsure. Alarms sent from What-if are no random sample, and make the sensitivity look worse.'));
}
