// Shows how a pasted message would be read and routed.
import { api } from './api.js';
import { facts, fill, form, h, panel, table } from './dom.js';

/** @typedef {{dialect: string, fault?: string, items: ({item: string, route: string[]} & Record<string, unknown>)[]}} Reading */

export function paste() {
  const result = h('div', { 'aria-live': 'polite' });

  /** @param {Record<string, string>} values */
  async function read(values) {
    /** @type {Reading[]} */
    const readings = await api('POST', 'inspect', values.message ?? '');
    fill(result, ...readings.flatMap((reading) => [
      facts([['Dialect', reading.dialect], ['Fault', reading.fault && h('b', {}, reading.fault)]]),
      table(reading.items, 'Nothing could be read.', [
        ['Item', (one) => h('b', {}, one.item), 'tight'],
        ['Read as', (one) => pairs({ ...one, item: '', route: '' })],
        ['Route', (one) => h('ul', {}, ...one.route.map((step) => h('li', {}, step)))],
      ]),
    ]));
    result.scrollIntoView({ block: 'nearest' });
  }

  return panel('Try a message', false,
    form('Read it', read, h('label', {}, 'HL7 or FHIR. Nothing is stored or sent.', h('textarea', { name: 'message', rows: '6', spellcheck: 'false', wrap: 'off' }))),
    result);
}

/**
 * @param {object} fields
 * @returns {string}
 */
function pairs(fields) {
  return Object.entries(fields).filter(([, value]) => value !== '')
    .map(([key, value]) => `${key}: ${typeof value === 'object' ? `(${pairs(value)})` : value}`).join(', ');
}
