import { api } from './api.js';
import { choice, field, fill, filters, h, problem, table } from './dom.js';
import { alarmLink, bed, actionText, KINDS, name, priority, time, verdict, VERDICTS, zoneName } from './words.js';

const PAGE = 100;

/** @param {import('./types.js').View} view */
export async function search({ root, query }) {
  const results = h('section', { 'aria-label': 'Results' });
  const fields = filters('Search', 'alarms',
    field('From', 'from', query.get('from'), { type: 'datetime-local' }),
    field('Until', 'to', query.get('to'), { type: 'datetime-local' }),
    field('Unit', 'unit', query.get('unit')),
    field('Bed', 'bed', query.get('bed')),
    choice('Kind', 'kind', query.get('kind'), KINDS),
    choice('First verdict', 'verdict', query.get('verdict'), VERDICTS),
    choice('Action', 'action', query.get('action'), ['forwarded', 'delayed', 'suppressed']));
  fill(root, h('h1', {}, 'Alarms', h('small', {}, `newest first, times in ${zoneName()}`)), fields, results);
  try {
    /** @type {import('./types.js').Hit[]} */
    const hits = await api('GET', `alarms?limit=${PAGE}&${query}`);
    const last = hits[PAGE - 1];
    const older = last && new URLSearchParams({ ...Object.fromEntries(query), before: last.alarmId });
    fill(results,
      table(hits, String(query) ? 'No alarm matches. Try a longer period or fewer conditions.' : 'No alarm has come yet.', [
        ['Arrived', (hit) => time(hit.receivedAt), 'tight'],
        ['Priority', (hit) => priority(hit.priority)],
        ['Bed', (hit) => bed(hit.bed), 'tight'],
        ['Alarm', (hit) => alarmLink(hit.alarmId, name(hit))],
        ['Verdict', (hit) => h('span', {}, verdict(hit), hit.firstVerdict !== hit.verdict && ` (at first ${hit.firstVerdict})`)],
        ['Evidence', (hit) => h('span', { class: 'soft' }, hit.reason)],
        ['Action', actionText, 'tight'],
      ]),
      older && h('p', {}, h('a', { href: `#/alarms?${older}` }, 'Older alarms')));
  } catch (error) {
    fill(results, problem(error));
  }
}
