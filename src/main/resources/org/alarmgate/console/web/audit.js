import { api } from './api.js';
import { field, fill, filters, h, message, note, panel, table } from './dom.js';
import { alarmLink, sentence, time, zoneName } from './words.js';

/**
 * @typedef {{number: number, at: string, who: string, action: string, subject: string, detail: string}} Entry
 * @typedef {{at: string, subject: string, accepted: boolean, error?: string, content: string}} Change
 */

const PAGE = 50;
const CHANGES = 20;

/** @param {import('./types.js').View} view */
export async function audit({ root, query, may }) {
  /** @type {[Entry[], Change[]]} */
  const [found, changes] = await Promise.all([api('GET', `audit?limit=${PAGE + 1}&${query}`), api('GET', `changes?limit=${CHANGES + 1}`)]);
  const entries = found.slice(0, PAGE);
  const last = found.length > PAGE ? entries.at(-1) : undefined;
  const all = new URLSearchParams([...query].filter(([name]) => name !== 'before'));
  const alarm = (/** @type {string} */ id) => (may('viewer') ? alarmLink(id, `alarm ${id.slice(0, 8)}`) : `alarm ${id.slice(0, 8)}`);
  const older = last && new URLSearchParams({ ...Object.fromEntries(query), before: String(last.number) });
  fill(root,
    h('h1', {}, 'Audit', h('small', {}, `newest first, times in ${zoneName()}`)),
    filters('Show', 'audit',
      field('From', 'from', query.get('from'), { type: 'datetime-local' }),
      field('Until', 'to', query.get('to'), { type: 'datetime-local' }),
      field('Who', 'who', query.get('who')),
      field('Alarm or other subject', 'subject', query.get('subject')),
      field('Patient’s identifier', 'patient', query.get('patient')),
      field('Any text', 'text', query.get('text'))),
    panel('Who saw or changed what', h('a', { href: `api/audit.csv?${all}` }, 'All that match, as CSV'), table(entries, 'No entry matches.', [
      ['When', (entry) => time(entry.at), 'tight'],
      ['Who', (entry) => entry.who],
      ['Did', (entry) => sentence(entry.action), 'tight'],
      ['To', ({ subject }) => (/^[0-9a-f-]{36}$/.test(subject) ? alarm(subject) : subject)],
      ['Detail', (entry) => entry.detail],
    ]), older && h('p', {}, `These are the newest ${PAGE}. `, h('a', { href: `#/audit?${older}` }, 'Older entries'))),
    panel('Changes to the configuration', false, table(changes.slice(0, CHANGES), 'None.', [
      ['When', (change) => time(change.at), 'tight'],
      ['Of', (change) => change.subject, 'tight'],
      ['Outcome', (change) => message(change.accepted ? 'taken' : `refused: ${change.error}`, async () => ({ message: change.content })), 'rest'],
    ]), changes.length > CHANGES && note(`These are the newest ${CHANGES}. GET /api/changes?limit=1000 gives more.`)));
}
