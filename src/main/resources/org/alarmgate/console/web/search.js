import { api } from './api.js';
import { delivery } from './delivery.js';
import { choice, field, fill, filters, h, problem, table } from './dom.js';
import { alarmLink, bed, actionText, KINDS, name, priority, time, verdict, VERDICTS, zoneName } from './words.js';

const PAGE = 100;

/** @param {import('./types.js').View} view */
export async function search({ root, query }) {
  const results = h('section', { 'aria-label': 'Results' });
  const fields = filters('Search', 'alarms',
    field('From', 'from', query.get('from'), { type: 'datetime-local' }),
    field('Until', 'to', query.get('to'), { type: 'datetime-local' }),
    field('Patient’s identifier', 'patient', query.get('patient')),
    field('Control id (MSH-10)', 'controlId', query.get('controlId')),
    field('Unit', 'unit', query.get('unit')),
    field('Bed', 'bed', query.get('bed')),
    choice('Kind', 'kind', query.get('kind'), KINDS),
    choice('First verdict', 'verdict', query.get('verdict'), VERDICTS),
    choice('Action', 'action', query.get('action'), ['forwarded', 'delayed', 'suppressed']));
  fill(root, h('h1', {}, 'Alarms', h('small', {}, `newest first, times in ${zoneName()}`)), fields, results);
  try {
    /** @type {import('./types.js').Stored[]} */
    const found = await api('GET', `alarms?limit=${PAGE + 1}&${query}`);
    const hits = found.slice(0, PAGE);
    const last = found.length > PAGE ? hits.at(-1) : undefined;
    const older = last && new URLSearchParams({ ...Object.fromEntries(query), before: last.alarmId });
    fill(results,
      table(hits, String(query) ? 'No alarm matches. Try a longer period or fewer conditions.' : 'No alarm has come yet.', [
        ['Arrived', (hit) => time(hit.receivedAt), 'when'],
        ['Priority', (hit) => priority(hit.priority)],
        ['Bed', (hit) => bed(hit.bed), 'tight'],
        ['Alarm', (hit) => alarmLink(hit.alarmId, name(hit))],
        ['Nurse call', delivery],
        ['Hold', actionText],
        ['First verdict', ({ first = {}, ...now }) => h('span', {}, verdict(first), first.verdict !== now.verdict && ` (later ${now.verdict})`, h('span', { class: 'soft' }, ` ${first.reason}`))],
      ]),
      older && h('p', {}, `These are the newest ${PAGE}. `, h('a', { href: `#/alarms?${older}` }, 'Older alarms')));
  } catch (error) {
    fill(results, problem(error));
  }
}
