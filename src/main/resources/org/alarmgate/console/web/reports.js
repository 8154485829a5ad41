import { api } from './api.js';
import { choice, empty, field, fill, filters, h, note, panel } from './dom.js';
import { cell, chartPanel, tablePanel } from './figures.js';
import { zoneName } from './words.js';

/** @type {Record<string, number[]>} The columns that are drawn as charts. */
const CHARTS = { hours: [2], drift: [2, 3, 4] };

/** @param {import('./types.js').View} view */
export async function reports({ root, query }) {
  /** @type {{from: string, to: string, units: string[], tables: import('./types.js').Figures[]}} */
  const { from, to, units, tables: [summary, ...others] } = await api('GET', `reports?${query}`);
  const scope = new URLSearchParams({ from, to, unit: query.get('unit') ?? '' });
  const csv = (/** @type {import('./types.js').Figures} */ figures) =>
    h('a', { href: `api/reports/${figures.name}.csv?${scope}`, 'aria-label': `${figures.title} as CSV` }, 'CSV');
  const totals = summary?.rows[0] ?? [];
  const panels = others.map((figures) => {
    const chart = CHARTS[figures.name];
    return chart ? chartPanel(figures, csv(figures), chart) : tablePanel(figures, csv(figures));
  });
  fill(root,
    h('h1', {}, 'Reports', h('small', {}, `over whole days in ${zoneName()}`)),
    filters('Show', 'reports',
      field('First day', 'from', from, { type: 'date' }),
      field('Last day', 'to', to, { type: 'date' }),
      choice('Unit', 'unit', query.get('unit'), units, 'all')),
    summary && totals[0]
      ? h('div', {},
        panel(summary.title, csv(summary),
          h('div', { class: 'figures' }, ...summary.columns.map((title, i) => h('p', {}, h('b', {}, cell(totals[i], summary.formats[i])), title))),
          note(summary.note)),
        h('div', { class: 'columns' }, ...panels))
      : h('section', {}, empty('No alarm came in this period.')));
}
