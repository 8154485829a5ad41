import { api } from './api.js';
import { field, fill, filters, h, message, panel, table } from './dom.js';
import { alarmLink, sentence, time } from './words.js';

/**
 * @typedef {{number: number, at: string, who: string, action: string, subject: string, detail: string}} Entry
 * @typedef {{at: string, subject: string, accepted: boolean, error?: string, content: string}} Change
 */

const PAGE = 50;

/** @param {import('./types.js').View} view */
export async function audit({ root, query }) {
  /** @type {[Entry[], Change[]]} */
  const [entries, changes] = await Promise.all([api('GET', `audit?limit=${PAGE}&${query}`), api('GET', 'changes?limit=20')]);
  const last = entries[PAGE - 1];
  const older = last && new URLSearchParams({ ...Object.fromEntries(query), before: String(last.number) });
  fill(root,
    h('h1', {}, 'Audit'),
    filters('Show', 'audit', field('Who', 'who', query.get('who')), field('Alarm id or other subject', 'subject', query.get('subject'), { size: '38' })),
    panel('Who saw or changed what', older && h('a', { href: `#/audit?${older}` }, 'Older entries'), table(entries, 'No entry matches.', [
      ['When', (entry) => time(entry.at), 'tight'],
      ['Who', (entry) => entry.who],
      ['Did', (entry) => sentence(entry.action), 'tight'],
      ['To', ({ subject }) => (/^[0-9a-f-]{36}$/.test(subject) ? alarmLink(subject, `alarm ${subject.slice(0, 8)}`) : subject)],
      ['Detail', (entry) => entry.detail],
    ])),
    panel('Changes to the configuration', false, table(changes, 'None.', [
      ['When', (change) => time(change.at), 'tight'],
      ['Of', (change) => change.subject, 'tight'],
      ['Outcome', (change) => message(change.accepted ? 'taken' : `refused: ${change.error}`, async () => ({ message: change.content })), 'rest'],
    ])));
}
