import { api } from './api.js';
import { button, choice, empty, field, fill, form, h, note, panel, problem } from './dom.js';
import { tablePanel } from './figures.js';
import { day, zoneName } from './words.js';

/**
 * @typedef {{tables: import('./types.js').Figures[], unmarked: number, toReview: string[]}} Result
 * @typedef {{values: Record<string, string>, result?: Result, isStale?: boolean}} Draft
 */

const WEEK_MS = 7 * 86_400_000;

/** @param {import('./types.js').View} view */
export async function whatIf({ root, user }) {
  /** @type {{policy: string, models: string[]}} */
  const { policy, models } = await api('GET', 'what-if');
  // The browser's tab keeps it while the user looks at an alarm.
  const store = `alarmgate-what-if ${user}`;
  /** @type {Draft} */
  const draft = JSON.parse(sessionStorage.getItem(store) ?? 'null') ?? { values: { policy, from: day(Date.now() - WEEK_MS) } };
  const results = h('div', { 'aria-live': 'polite' });
  const editor = numberedEditor(draft.values.policy ?? '');

  /** @param {Partial<Draft>} change */
  function update(change) {
    Object.assign(draft, change);
    sessionStorage.setItem(store, JSON.stringify(draft));
    draw();
  }

  function draw() {
    const { result, isStale } = draft;
    if (!result) return fill(results, h('section', {}, empty('Edit the policy, or leave it as it is, and run it.')));
    return fill(results, isStale && h('p', { class: 'status' }, 'The proposal has been edited since this result. Run it again.'),
      ...result.tables.map((figures) => tablePanel(figures, figures.name === 'checks' && result.unmarked > 0 && sendToReview(result))));
  }

  /** @param {Record<string, string>} values */
  async function run(values) {
    fill(results, h('section', {}, empty('Running…')));
    try {
      update({ result: await api('POST', 'what-if', { ...values, policy: editor.text.value }), isStale: false });
    } catch (error) {
      const failure = problem(error);
      fill(results, failure);
      failure.scrollIntoView({ block: 'nearest' });
      editor.select(Number(/policy:(\d+)/i.exec(failure.textContent ?? '')?.[1]));
    }
  }

  const proposal = form('Run', run,
    h('label', {}, 'Policy', editor.element),
    field('First day', 'from', draft.values.from ?? '', { type: 'date' }),
    field('Last day', 'to', draft.values.to ?? '', { type: 'date' }),
    choice('Model', 'model', draft.values.model ?? '', models, 'as recorded'));
  proposal.addEventListener('input', () =>
    update({ values: Object.fromEntries([...new FormData(proposal)].map(([name, value]) => [name, String(value)])), isStale: true }));
  const reset = button('Start from the live policy', async () => {
    editor.text.value = policy;
    editor.text.dispatchEvent(new Event('input', { bubbles: true }));
  });
  draw();
  fill(root,
    h('h1', {}, 'What-if', h('small', {}, `stored alarms through the live code, in delay mode; days in ${zoneName()}`)),
    h('div', { class: 'columns proposal' },
      panel('Proposal', reset, proposal, note('Nothing here changes the gateway. A proposed model sees only the 16 s stored before each alarm.')),
      results));
}

/** @param {Result} result */
function sendToReview({ unmarked, toReview }) {
  return button(`Send ${toReview.length < unmarked ? `${toReview.length} of ` : ''}${unmarked} unmarked to Review`, async () => {
    await api('POST', 'reviews/requests', { alarms: toReview });
    location.hash = '#/review?queue=requested';
  });
}

/** @param {string} initial */
function numberedEditor(initial) {
  const text = h('textarea', { name: 'policy', rows: '24', spellcheck: 'false', wrap: 'off' }, initial);
  const numbers = h('pre', { 'aria-hidden': 'true' });
  const renumber = () => fill(numbers, text.value.split('\n').map((_, i) => `${i + 1}\n`).join(''), '\n\n');
  text.addEventListener('input', renumber);
  text.addEventListener('scroll', () => { numbers.scrollTop = text.scrollTop; });
  renumber();
  return {
    text,
    element: h('div', { class: 'editor' }, numbers, text),
    /** @param {number} line from 1; NaN for none */
    select(line) {
      const lines = text.value.split('\n');
      if (!(line <= lines.length)) return;
      const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
      text.focus({ preventScroll: true });
      text.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
      text.scrollTop = ((line - 5) * text.scrollHeight) / lines.length;
    },
  };
}
