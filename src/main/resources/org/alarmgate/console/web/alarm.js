// One alarm: its delivery, verdicts, marks, strip and timeline, kept fresh.
import { api, every } from './api.js';
import { deliveryInFull } from './delivery.js';
import { button, facts, fill, h, message, notify, panel, problem } from './dom.js';
import { keptTable } from './live.js';
import { paper } from './strip.js';
import { actionText, bed, name, priority, sentence, time, timeOfDay, verdict } from './words.js';

/** @typedef {import('./types.js').AlarmDetails} Details */

/** @type {Record<string, string>} */
const MOTION = { red: 'the patient did not move', orange: 'only the patient moved', green: 'motion in the bed and beside it' };

/** @type {Record<string, string>} The events that the API's own word would not explain. */
const EVENTS = { barred: 'Hold ruled out', changed: 'Verdict changed', parked: 'Refused, and parked' };

/** @param {import('./types.js').View} view */
export async function alarm({ root, argument, may, signal }) {
  const path = `alarms/${encodeURIComponent(argument)}`;
  const [title, told, stale, judgement, origin, marks, strip] = [h('h1'), h('div'), h('div'), h('div'), h('div'), h('div'), h('div', { class: 'strip' })];
  const left = h('b');
  const hold = h('div', { class: 'actions' }, left, may('reviewer') && button('Release', async () => {
    await api('POST', `${path}/release`);
    notify('The alarm has been released.');
  }));
  const timeline = keptTable('', [
    ['Time', (/** @type {import('./types.js').Moment} */ moment) => timeOfDay(moment.at), 'tight'],
    ['After', (moment) => `${(moment.afterMs / 1000).toFixed(3)} s`, 'number'],
    ['Event', (moment) => h('b', {}, EVENTS[moment.event] ?? sentence(moment.event)), 'tight'],
    ['Detail', (moment) => {
      const text = moment.message;
      if (text !== undefined) return message(moment.detail, async () => ({ message: text }));
      return moment.sent === undefined ? moment.detail : message(moment.detail, () => api('GET', `${path}/sent/${moment.sent}`));
    }, 'rest'],
  ], (moment) => `${moment.at} ${moment.event} ${moment.detail}`);
  const markButtons = h('span', { class: 'actions' }, 'Mark it:', ...['true', 'false', 'unsure'].map((mark) => button(sentence(mark), async () => {
    await api('PUT', `${path}/review`, { mark });
    notify(`You marked it as ${mark}. The mark is flagged as made after seeing the verdict, unless it repeats your blind one.`);
    await refresh();
  })));
  let shown = '';

  /** @param {Details} one */
  function draw(one) {
    const { source } = one;
    const limits = [source?.low !== undefined && `low ${source.low}`, source?.high !== undefined && `high ${source.high}`].filter(Boolean);
    shown = look(one);
    markButtons.hidden = !one.action || !may('reviewer');
    fill(title, priority(one.priority), name(one), h('small', {}, `${bed(one.bed)}, arrived ${time(one.receivedAt)}`));
    fill(told, deliveryInFull(one));
    fill(judgement, verdicts(one));
    fill(origin, facts([
      ['Patient', one.patient ? h('a', { href: `#/alarms?${new URLSearchParams({ patient: one.patient })}` }, one.patient) : 'not identified'],
      ['Text', one.text],
      ['Limits', limits.join(', ')],
      ['Its time', one.time && time(one.time)],
      ['Sender', one.sender],
    ]));
    fill(marks, review(one.review));
    fill(strip, ...paper(one.strips));
    timeline.draw(one.timeline);
  }

  /** @param {Details} one */
  function countDown({ holdLeftMs }) {
    hold.hidden = holdLeftMs === undefined;
    fill(left, `Held: ${Math.ceil((holdLeftMs ?? 0) / 1000)} s left`);
  }

  async function refresh() {
    try {
      /** @type {Details} */
      const now = await api('GET', `${path}?strips=false`, undefined, { refresh: true });
      countDown(now);
      if (look(now) !== shown) draw(await api('GET', path, undefined, { refresh: true }));
      fill(stale);
    } catch (error) {
      fill(stale, problem(`This page is not current. ${error instanceof Error ? error.message : ''}`));
    }
  }

  /** @type {Details} */
  const first = await api('GET', path);
  draw(first);
  countDown(first);
  fill(root, title, stale,
    panel('Was the nurse told?', hold, told),
    h('div', { class: 'columns' },
      panel('Verdict', false, judgement),
      panel('From the monitor', may('auditor') && h('a', { href: `#/audit?subject=${first.alarmId}` }, 'Who has seen it'), origin)),
    panel('Strip', false, strip),
    panel('Review', markButtons, marks),
    panel('Timeline', false, timeline.element));
  every(1000, signal, refresh);
}

/**
 * All that the page shows, except its clock and its strip.
 * @param {Details} one
 */
const look = (one) => JSON.stringify({ ...one, holdLeftMs: one.holdLeftMs !== undefined, strips: undefined });

/** @param {Details} one */
function verdicts(one) {
  const { first = one, latest = one, shadow } = one;
  const withReason = (/** @type {import('./types.js').Judged} */ judged) => h('span', {}, verdict(judged), `: ${judged.reason}`);
  return facts([
    ['First verdict', h('span', {}, verdict(first), first.probability !== undefined && h('span', { class: 'note' }, ' the chance that it is true'))],
    ['Evidence', first.reason],
    ['At release', one.action && one.verdict !== first.verdict && withReason(one)],
    ['Later', latest.verdict !== one.verdict && withReason(latest)],
    ['Rule', one.rule],
    ['Action', one.holdLeftMs === undefined ? actionText(one) : 'Being held'],
    ['Model', first.model],
    ['Shadow model', shadow && h('span', {}, withReason(shadow), ` (${shadow.model})`)],
    ['Camera', one.motion && MOTION[one.motion]],
  ]);
}

/** @param {import('./types.js').Review} [given] */
function review(given) {
  if (!given) return h('p', { class: 'padded soft' }, 'Nobody has marked it.');
  return h('div', { class: 'padded' },
    given.disputed && h('p', {}, h('span', { class: 'state bad' }, '✕ The reviewers disagree')),
    h('ul', {}, ...given.marks.map(({ mark, by, at, blind, stands }) => h('li', { class: stands ? '' : 'soft' },
      h('b', {}, sentence(mark)), `, by ${by} at ${time(at)}`, !blind && ', after seeing the verdict', !stands && ' (since replaced)'))));
}
