// One alarm: strip, verdict, rule and timeline.
import { api } from './api.js';
import { facts, fill, h, message, panel, table } from './dom.js';
import { paper } from './strip.js';
import { bed, actionText, name, priority, sentence, time, verdict } from './words.js';

/** @type {Record<string, string>} */
const MOTION = { red: 'the patient did not move', orange: 'only the patient moved', green: 'motion in the bed and beside it' };

/** @param {import('./types.js').View} view */
export async function alarm({ root, argument, may }) {
  const path = `alarms/${encodeURIComponent(argument)}`;
  /** @type {import('./types.js').AlarmDetails} */
  const one = await api('GET', path);
  const { review, shadow, source } = one;
  const limits = [source?.low !== undefined && `low ${source.low}`, source?.high !== undefined && `high ${source.high}`].filter(Boolean);
  const judgement = panel('Verdict', false, facts([
    ['Verdict', h('span', {}, verdict(one), one.probability !== undefined && h('span', { class: 'note' }, ' the chance that it is true'))],
    ['Evidence', one.reason],
    ['Rule', one.rule],
    ['Action', actionText(one)],
    ['Model', one.model],
    ['Shadow model', shadow && h('span', {}, verdict(shadow), `: ${shadow.reason} (${shadow.model})`)],
    ['Camera', one.motion && MOTION[one.motion]],
    ['Review', review && `${sentence(review.mark)}, by ${review.by} at ${time(review.at)}`],
  ]));
  const origin = panel('From the monitor', may('engineer') && h('a', { href: `#/audit?subject=${one.alarmId}` }, 'Who has seen it'), facts([
    ['Patient', one.patient || 'not identified'],
    ['Text', one.text],
    ['Limits', limits.join(', ')],
    ['Its time', one.time && time(one.time)],
    ['Sender', one.sender],
  ]));
  const timeline = table(one.timeline, '', [
    ['Time', (moment) => time(moment.at).slice(11), 'tight'],
    ['After', (moment) => `${(moment.afterMs / 1000).toFixed(3)} s`, 'number'],
    ['Event', (moment) => h('b', {}, sentence(moment.event)), 'tight'],
    ['Detail', (moment) => {
      const text = moment.message;
      if (text !== undefined) return message(moment.detail, async () => ({ message: text }));
      return moment.sent === undefined ? moment.detail : message(moment.detail, () => api('GET', `${path}/sent/${moment.sent}`));
    }, 'rest'],
  ]);
  fill(root,
    h('h1', {}, priority(one.priority), name(one), h('small', {}, `${bed(one.bed)}, arrived ${time(one.receivedAt)}`)),
    h('div', { class: 'columns' }, judgement, origin),
    panel('Strip', false, ...(one.action ? paper(one.strips) : [h('p', { class: 'empty' }, 'The strip is stored when the hold ends.')])),
    panel('Timeline', false, timeline));
}
