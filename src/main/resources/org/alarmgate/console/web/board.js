// The live board. A row is kept until its alarm changes, so that a click or the focus is not lost.
import { api, every } from './api.js';
import { button, empty, fill, h, panel, problem } from './dom.js';
import { alarmLink, bed, name, PRIORITIES, priority, span, verdict } from './words.js';

/** @typedef {import('./types.js').Active} Active */
/** @typedef {{look: string, element: HTMLElement, tick: (alarm: Active, sinceMs: number) => void}} Row */

const COLUMNS = ['Priority', 'Bed', 'Alarm', 'For', 'Verdict', 'Evidence', 'Hold'];

/** A monitor that has said nothing of an alarm for this long may have lost its end. */
const QUIET_MS = 5 * 60_000;

/** @param {import('./types.js').View} view */
export async function board({ root, signal, may }) {
  const counts = h('small');
  const technicalAlarms = h('div');
  const status = h('div', { role: 'status' });
  const units = h('div', { class: 'board' });
  /** @type {Map<string, Row>} */
  let rows = new Map();
  /** @type {Active[]} */
  let alarms = [];
  let askedAt = 0;
  let shownTechnicalAlarms = '';

  /** @param {string[]} texts */
  function warn(texts) {
    if (shownTechnicalAlarms !== texts.join()) fill(technicalAlarms, ...texts.map(problem));
    shownTechnicalAlarms = texts.join();
  }

  async function refresh() {
    try {
      /** @type {{alarms: Active[], total: number, troubles: string[], warnings: string[]}} */
      const now = await api('GET', 'board', undefined, 4);
      askedAt = performance.now();
      alarms = now.alarms.sort(byPlace);
      const cut = now.total > now.alarms.length ? [`Only the ${now.alarms.length} most urgent of ${now.total} alarms are shown.`] : [];
      warn([...now.troubles, ...cut, ...now.warnings]);
    } catch (error) {
      warn([`The board is not current. ${error instanceof Error ? error.message : ''}`]);
      return;
    }
    const before = [...rows.values()];
    rows = new Map(alarms.map((alarm) => {
      const known = rows.get(alarm.alarmId);
      return [alarm.alarmId, known?.look === look(alarm) ? known : row(alarm, may('reviewer'), status)];
    }));
    fill(counts, `${alarms.length} active, ${alarms.filter((alarm) => alarm.holdLeftMs !== undefined).length} held`);
    tick();
    if (!units.firstChild || before.length !== rows.size || [...rows.values()].some((each, i) => each !== before[i])) arrange(units, alarms, rows);
  }

  function tick() {
    alarms.forEach((alarm) => rows.get(alarm.alarmId)?.tick(alarm, performance.now() - askedAt));
  }

  fill(root, h('h1', {}, 'Board', counts), technicalAlarms, units, status);
  every(1000, signal, refresh);
  every(200, signal, tick);
}

/**
 * @param {Active} a
 * @param {Active} b
 */
function byPlace(a, b) {
  return a.unit.localeCompare(b.unit) || a.bed.localeCompare(b.bed, 'en', { numeric: true })
    || PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority) || b.ageMs - a.ageMs;
}

/**
 * All that a row shows, except its clocks.
 * @param {Active} alarm
 */
const look = (alarm) => JSON.stringify({ ...alarm, ageMs: 0, silenceMs: alarm.silenceMs > QUIET_MS, holdLeftMs: alarm.holdLeftMs !== undefined });

/**
 * @param {HTMLElement} units
 * @param {Active[]} alarms
 * @param {Map<string, Row>} rows
 */
function arrange(units, alarms, rows) {
  const focused = document.activeElement;
  const panels = [...new Set(alarms.map((alarm) => alarm.unit))].map((unit) =>
    panel(unit || 'No unit', false, h('div', { class: 'scroll' }, h('table', {},
      h('thead', {}, h('tr', {}, ...COLUMNS.map((title) => h('th', { scope: 'col' }, title)))),
      h('tbody', {}, ...alarms.filter((alarm) => alarm.unit === unit).map((alarm) => rows.get(alarm.alarmId)?.element))))));
  fill(units, ...panels, panels.length === 0 && h('section', {}, empty('No alarm is active.')));
  if (focused instanceof HTMLElement && units.contains(focused)) focused.focus({ preventScroll: true });
}

/**
 * @param {Active} alarm
 * @param {boolean} mayRelease
 * @param {HTMLElement} status
 * @returns {Row}
 */
function row(alarm, mayRelease, status) {
  const held = alarm.holdLeftMs !== undefined;
  const age = h('td');
  const left = h('b');
  const bar = h('progress', { 'aria-hidden': 'true' });
  const release = button('Release', status, async () => {
    await api('POST', `alarms/${alarm.alarmId}/release`);
    fill(status, h('p', { class: 'status' }, `Released: ${name(alarm)} at ${bed(alarm.bed)}.`));
  });
  release.setAttribute('aria-label', `Release ${name(alarm)} at ${bed(alarm.bed)}`);
  const remarks = [alarm.rule ? 'Hold over' : 'Not held', alarm.state === 'latched' && 'latched', alarm.silenceMs > QUIET_MS && 'no recent word of it'];
  const element = h('tr', { class: held ? 'held' : '' },
    h('td', {}, priority(alarm.priority)),
    h('td', {}, h('b', {}, bed(alarm.bed, 1))),
    h('td', {}, alarmLink(alarm.alarmId, name(alarm))),
    age,
    h('td', {}, verdict(alarm)),
    h('td', { class: 'soft' }, alarm.reason),
    h('td', { title: alarm.rule }, held
      ? h('div', { class: 'hold' }, left, bar, mayRelease && release)
      : h('span', { class: 'soft' }, remarks.filter(Boolean).join(', '))));
  return {
    look: look(alarm),
    element,
    tick({ ageMs, holdLeftMs = 0 }, sinceMs) {
      age.textContent = span(ageMs + sinceMs);
      bar.max = Math.max(1, ageMs + holdLeftMs);
      bar.value = Math.max(0, holdLeftMs - sinceMs);
      left.textContent = `${Math.ceil(bar.value / 1000)} s left`;
    },
  };
}
