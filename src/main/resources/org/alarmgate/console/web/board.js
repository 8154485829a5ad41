// The live board. Rows keep their height, and keep their places while the pointer is at work on them.
import { api, every } from './api.js';
import { delivery } from './delivery.js';
import { button, empty, fill, h, notify, panel, problem } from './dom.js';
import { arrange } from './live.js';
import { alarmLink, bed, name, PRIORITIES, priority, span, verdict } from './words.js';

/** @typedef {import('./types.js').Active} Active */
/** @typedef {{alarm: Active, look: string, element: HTMLElement, tick: (sinceMs: number) => void}} Row */

const COLUMNS = ['Priority', 'Bed', 'Alarm', 'For', 'Hold', 'Nurse call', 'Verdict'];

/** A monitor that has said nothing of an alarm for this long may have lost its end. */
const QUIET_MS = 5 * 60_000;

/** Rows stay in place this long after the pointer has moved over them. */
const STILL_MS = 3000;

/** Nobody can have aimed at a button that moved this lately. */
const REACTION_MS = 800;

/** @param {import('./types.js').View} view */
export async function board({ root, signal, may }) {
  const counts = h('small');
  const technicalAlarms = h('div');
  const units = h('div', { class: 'board' });
  const pointer = watchPointer(units, signal);
  /** @type {Map<string, Row>} */
  let rows = new Map();
  /** @type {Map<string, HTMLElement>} */
  const panels = new Map();
  let askedAt = 0;
  let shownTechnicalAlarms = '';

  /** @param {string[]} texts */
  function warn(texts) {
    if (shownTechnicalAlarms !== texts.join()) fill(technicalAlarms, ...texts.map(problem));
    shownTechnicalAlarms = texts.join();
  }

  /** @param {Active[]} alarms */
  function draw(alarms) {
    const before = rows;
    rows = new Map(alarms.sort(byPlace).map((alarm) => {
      const known = before.get(alarm.alarmId);
      return [alarm.alarmId, known?.look === look(alarm) ? Object.assign(known, { alarm }) : row(alarm, may, pointer)];
    }));
    /** @type {Map<string, HTMLElement[]>} */
    const groups = new Map();
    const add = (/** @type {string} */ title, /** @type {HTMLElement} */ element) => groups.set(title, [...groups.get(title) ?? [], element]);
    if (pointer.isAtWork()) {
      // An ended alarm keeps its row, and a new one comes below all the others.
      const placed = new Set();
      for (const section of units.children) {
        for (const old of section.querySelectorAll('tbody > tr')) {
          const id = old.getAttribute('data-alarm') ?? '';
          add(section.getAttribute('aria-label') ?? '', rows.get(id)?.element ?? ended(/** @type {HTMLElement} */ (old)));
          placed.add(id);
        }
      }
      [...rows].filter(([id]) => !placed.has(id)).forEach(([, each]) => add('Just come', each.element));
    } else {
      rows.forEach((each) => add(each.alarm.unit || 'No unit', each.element));
    }
    const sections = [...groups].map(([title, elements]) => {
      const section = panels.get(title) ?? unitPanel(title);
      panels.set(title, section);
      arrange(/** @type {HTMLElement} */ (section.querySelector('tbody')), elements);
      return section;
    });
    arrange(units, sections.length > 0 ? sections : [h('section', {}, empty('No alarm is active.'))]);
    const held = alarms.filter((alarm) => alarm.holdLeftMs !== undefined).length;
    fill(counts, `${alarms.length} active, ${held} held${groups.has('Just come') ? '; new alarms are at the bottom while you point at the board' : ''}`);
  }

  async function refresh() {
    try {
      /** @type {{alarms: Active[], total: number, troubles: string[], warnings: string[]}} */
      const now = await api('GET', 'board', undefined, { seconds: 4 });
      askedAt = performance.now();
      const cut = now.total > now.alarms.length ? [`Only the ${now.alarms.length} most urgent of ${now.total} alarms are shown.`] : [];
      warn([...now.troubles, ...cut, ...now.warnings]);
      draw(now.alarms);
      tick();
    } catch (error) {
      warn([`The board is not current. ${error instanceof Error ? error.message : ''}`]);
    }
    pointer.notePlaces();
  }

  const tick = () => rows.forEach((each) => each.tick(performance.now() - askedAt));

  fill(root, h('h1', {}, 'Board', counts), technicalAlarms, units);
  every(1000, signal, refresh);
  every(200, signal, tick);
}

/**
 * Knows which alarm the pointer was last moved to, and when each Release button last moved. A
 * warning above the board can still push the rows down.
 * @param {HTMLElement} units
 * @param {AbortSignal} signal
 */
function watchPointer(units, signal) {
  let aim = { x: -1, y: -1, at: -Infinity, alarmId: '' };
  /** @type {Map<string, {top: number, since: number}>} */
  let places = new Map();
  const idOf = (/** @type {EventTarget | null} */ target) => (target instanceof Element && target.closest('tr')?.getAttribute('data-alarm')) || '';
  addEventListener('pointermove', ({ clientX: x, clientY: y, target }) => {
    // A browser also reports a move when the page shifts under a pointer that is at rest.
    if (x !== aim.x || y !== aim.y) aim = { x, y, at: idOf(target) ? performance.now() : -Infinity, alarmId: idOf(target) };
  }, { signal });
  return {
    isAtWork: () => performance.now() - aim.at < STILL_MS || units.querySelector('tr.held:hover') !== null,
    notePlaces() {
      places = new Map([...units.querySelectorAll('tr.held')].map((each) => {
        const [id, top] = [idOf(each), Math.round(each.getBoundingClientRect().top + scrollY)];
        const old = places.get(id);
        return [id, { top, since: !old ? -Infinity : old.top === top ? old.since : performance.now() }];
      }));
    },
    /**
     * @param {MouseEvent} click
     * @param {string} alarmId
     */
    meant(click, alarmId) {
      // A key presses the button that has the focus, wherever that is.
      if (click.detail === 0) return true;
      const isMouse = click instanceof PointerEvent && click.pointerType === 'mouse';
      return (!isMouse || aim.alarmId === alarmId) && performance.now() - (places.get(alarmId)?.since ?? -Infinity) > REACTION_MS;
    },
  };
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
const look = (alarm) => JSON.stringify([alarm.priority, alarm.state, name(alarm), verdict(alarm).textContent, alarm.reason, alarm.rule,
  delivery(alarm).textContent, alarm.silenceMs > QUIET_MS, alarm.holdLeftMs !== undefined]);

/** @param {string} title */
const unitPanel = (title) => panel(title, false, h('div', { class: 'scroll' },
  h('table', {}, h('thead', {}, h('tr', {}, ...COLUMNS.map((column) => h('th', { scope: 'col' }, column)))), h('tbody'))));

/** @param {HTMLElement} element */
function ended(element) {
  element.className = 'ended';
  element.querySelector('.hold')?.replaceChildren('Ended');
  return element;
}

/**
 * @param {Active} alarm
 * @param {import('./types.js').View['may']} may
 * @param {ReturnType<typeof watchPointer>} pointer
 * @returns {Row}
 */
function row(alarm, may, pointer) {
  const held = alarm.holdLeftMs !== undefined;
  const age = h('td');
  const left = h('b');
  const bar = h('progress', { 'aria-hidden': 'true' });
  const release = button('Release', async (click) => {
    if (!pointer.meant(click, alarm.alarmId)) throw new Error('The rows have just moved, so nothing was released. Point at the alarm again.');
    await api('POST', `alarms/${alarm.alarmId}/release`);
    notify(`Released: ${name(alarm)} at ${bed(alarm.bed)}.`);
  });
  release.setAttribute('aria-label', `Release ${name(alarm)} at ${bed(alarm.bed)}`);
  const remarks = [alarm.rule ? 'Hold over' : 'Not held', alarm.state === 'latched' && 'latched', alarm.silenceMs > QUIET_MS && 'no recent word of it'];
  const cell = (/** @type {import('./dom.js').Child[]} */ ...content) => h('td', {}, h('div', { class: 'lines' }, ...content));
  const element = h('tr', { class: held ? 'held' : '', 'data-alarm': alarm.alarmId },
    h('td', {}, priority(alarm.priority)),
    cell(h('b', { title: bed(alarm.bed) }, bed(alarm.bed, 1))),
    cell(may('viewer') ? alarmLink(alarm.alarmId, name(alarm)) : name(alarm)),
    age,
    h('td', { title: alarm.rule }, held
      ? h('div', { class: 'hold' }, h('div', {}, left, bar), may('reviewer') && release)
      : h('div', { class: 'hold soft lines' }, remarks.filter(Boolean).join(', '))),
    cell(delivery(alarm)),
    cell(verdict(alarm), h('span', { class: 'soft', title: alarm.reason ?? '' }, ` ${alarm.reason}`)));
  return {
    alarm,
    look: look(alarm),
    element,
    tick(sinceMs) {
      const { ageMs, holdLeftMs = 0 } = this.alarm;
      age.textContent = span(ageMs + sinceMs);
      bar.max = Math.max(1, ageMs + holdLeftMs);
      bar.value = Math.max(0, holdLeftMs - sinceMs);
      left.textContent = `${Math.ceil(bar.value / 1000)} s left`;
    },
  };
}
