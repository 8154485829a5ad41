import { api } from './api.js';
import { choice, empty, field, fill, form, h, note, panel } from './dom.js';
import { tablePanel } from './figures.js';

const WEEK_MS = 7 * 86_400_000;

/** @param {import('./types.js').View} view */
export async function whatIf({ root }) {
  /** @type {{policy: string, models: string[]}} */
  const { policy, models } = await api('GET', 'what-if');
  const results = h('div', { 'aria-live': 'polite' }, h('section', {}, empty('Edit the policy, or leave it as it is, and run it.')));

  /** @param {Record<string, string>} values */
  async function run(values) {
    fill(results, h('section', {}, empty('Running…')));
    /** @type {{tables: import('./types.js').Figures[]}} */
    const { tables } = await api('POST', 'what-if', values);
    fill(results, ...tables.map((figures) => tablePanel(figures)));
  }

  fill(root,
    h('h1', {}, 'What-if', h('small', {}, 'stored alarms through the live code, in delay mode')),
    h('div', { class: 'columns proposal' },
      panel('Proposal', false,
        form('Run', results, run,
          h('label', {}, 'Policy', h('textarea', { name: 'policy', rows: '30', spellcheck: 'false', wrap: 'off' }, policy)),
          field('First day', 'from', new Date(Date.now() - WEEK_MS).toISOString().slice(0, 10), { type: 'date' }),
          field('Last day', 'to', '', { type: 'date' }),
          choice('Model', 'model', '', models, 'as recorded')),
        note('Nothing here changes the gateway. A proposed model sees only the 16 s stored before each alarm.')),
      results));
}
