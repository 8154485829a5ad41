// How times, beds, priorities and verdicts are written. Nothing is told by colour alone.
import { h } from './dom.js';

export const KINDS = ['asystole', 'extreme-bradycardia', 'extreme-tachycardia', 'ventricular-tachycardia',
  'ventricular-fibrillation', 'limit-high', 'limit-low', 'technical', 'other'];
export const VERDICTS = ['likely-false', 'uncertain', 'likely-true', 'unscored'];
export const PRIORITIES = ['high', 'medium', 'low', 'none'];

/** @type {Record<string, string>} */
const SIGNS = { high: '!!!', medium: '!!', low: '!', 'likely-true': '●', uncertain: '◐', 'likely-false': '○', unscored: '–' };

/** @param {string} [timeZone] */
const clockOf = (timeZone) => new Intl.DateTimeFormat('en-US', {
  year: 'numeric', month: '2-digit', day: '2-digit', hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23', timeZoneName: 'short', timeZone,
});

let clock = clockOf();

/** @param {string} zone the gateway's, in which searches are read too */
export function useZone(zone) {
  try {
    clock = clockOf(zone === 'Z' ? 'UTC' : zone.replace(/^(UTC|GMT)(?=[+-])/, ''));
  } catch {
    clock = clockOf();
  }
}

export const zoneName = () => clock.resolvedOptions().timeZone;

/**
 * As 2026-03-01 08:00:00 PST.
 * @param {string | number} instant
 */
export function time(instant) {
  const part = Object.fromEntries(clock.formatToParts(new Date(instant)).map(({ type, value }) => [type, value]));
  return `${part.year}-${part.month}-${part.day} ${part.hour}:${part.minute}:${part.second} ${part.timeZoneName}`;
}

/** @param {string | number} instant */
export const timeOfDay = (instant) => time(instant).slice(11);

/** @param {string | number} instant */
export const day = (instant) => time(instant).slice(0, 10);

/** @param {number} millis */
export function span(millis) {
  const seconds = Math.max(0, Math.floor(millis / 1000));
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}

/** @param {string} word such as likely-false */
export const sentence = (word) => word.charAt(0).toUpperCase() + word.slice(1).replaceAll('-', ' ');

/**
 * @param {string} place unit^room^bed^facility
 * @param {number} [from] 1 leaves out the unit
 */
export const bed = (place, from = 0) => place.split('^').slice(from).filter(Boolean).join(' · ') || 'no bed';

/** @param {string} word the state of a feed, a destination or a node */
export function state(word) {
  const sign = { up: '✓', untried: '…' }[word];
  return h('span', { class: sign ? 'state' : 'state bad' }, `${sign ?? '✕'} ${word}`);
}

/** @param {string} level */
export const priority = (level) => h('span', { class: `priority ${level}` }, `${SIGNS[level] ?? ''} ${level.toUpperCase()}`);

/** @param {import('./types.js').Judged} judged */
export function verdict({ verdict: word = 'unscored', probability }) {
  // Neither 0% nor 100%, as on the pager.
  const percent = probability === undefined ? '' : ` (${Math.min(99, Math.max(1, Math.round(100 * probability)))}%)`;
  return h('span', { class: `verdict ${word}` }, h('span', { 'aria-hidden': 'true' }, `${SIGNS[word]} `), sentence(word) + percent);
}

/**
 * An arrhythmia by its kind, anything else in the monitor's own words.
 * @param {import('./types.js').Named} alarm
 */
export function name(alarm) {
  const words = KINDS.indexOf(alarm.kind) < 5 || !alarm.text ? sentence(alarm.kind) : alarm.text;
  const value = alarm.kind.startsWith('limit') ? alarm.source?.value : undefined;
  return value === undefined ? words : `${words} (${value})`;
}

/** @param {{action?: string, heldMs?: number}} alarm */
export function actionText({ action, heldMs = 0 }) {
  if (action === 'delayed') return `Delayed ${(heldMs / 1000).toFixed(1)} s`;
  if (action === 'suppressed') return 'Ended in its hold';
  return action ? 'Not held' : 'Waiting';
}

/**
 * @param {string} id
 * @param {string} label
 */
export const alarmLink = (id, label) => h('a', { href: `#/alarm/${encodeURIComponent(id)}` }, label);
