// Builds the page from nodes. A string is always text: the content security policy forbids markup.

/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} [attributes]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function h(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Child} children
 */
export function svg(tag, attributes, ...children) {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function build(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  fill(element, ...children);
  return element;
}

/**
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * @param {string} title
 * @param {Child} tool shown beside the title
 * @param {...Child} content
 */
export function panel(title, tool, ...content) {
  return h('section', { 'aria-label': title }, h('header', {}, h('h2', {}, title), tool), ...content);
}

/** @param {string} text */
export const empty = (text) => h('p', { class: 'empty' }, text);

/** @param {string} text */
export const note = (text) => h('p', { class: 'note' }, text);

/** @param {unknown} error */
export function problem(error) {
  const text = error instanceof Error ? error.message : String(error);
  return h('p', { class: 'problem', role: 'alert' }, text.charAt(0).toUpperCase() + text.slice(1));
}

const NOTICE_MS = 10_000;

/**
 * Tells the outcome of an action at the foot of the window, wherever the page is scrolled to.
 * A failure stays until it is dismissed, or the next action has an outcome.
 * @param {Error | string} outcome
 */
export function notify(outcome) {
  const box = /** @type {HTMLElement} */ (document.getElementById('notice'));
  const text = outcome instanceof Error ? problem(outcome) : h('p', { class: 'status' }, outcome);
  const dismiss = h('button', { type: 'button' }, 'Dismiss');
  dismiss.addEventListener('click', dismissNotice);
  fill(box, text, dismiss);
  if (!(outcome instanceof Error)) setTimeout(() => box.contains(text) && dismissNotice(), NOTICE_MS);
}

export const dismissNotice = () => document.getElementById('notice')?.replaceChildren();

/**
 * @template T
 * @param {T[]} items
 * @param {string} none what to say in place of an empty table
 * @param {[title: string, cell: (item: T) => Child, style?: string][]} columns
 */
export function table(items, none, columns) {
  if (items.length === 0) return empty(none);
  const head = columns.map(([title, , style = '']) => h('th', { scope: 'col', class: style }, title));
  const rows = items.map((item) =>
    h('tr', {}, ...columns.map(([, cell, style = '']) => h('td', { class: style }, cell(item)))));
  return h('div', { class: 'scroll' }, h('table', {}, h('thead', {}, h('tr', {}, ...head)), h('tbody', {}, ...rows)));
}

/** @param {[term: string, value: Child][]} pairs those with no value are left out */
export function facts(pairs) {
  return h('dl', {}, ...pairs.flatMap(([term, value]) => (value ? [h('dt', {}, term), h('dd', {}, value)] : [])));
}

/**
 * Runs one piece of work at a time for a button, and shows a failure.
 * @param {HTMLElement} control
 * @param {() => Promise<void>} work
 */
async function busy(control, work) {
  // Not `disabled`, which would take the keyboard's focus away.
  if (control.getAttribute('aria-busy') === 'true') return;
  control.setAttribute('aria-busy', 'true');
  try {
    await work();
  } catch (error) {
    notify(error instanceof Error ? error : new Error(String(error)));
  } finally {
    control.removeAttribute('aria-busy');
  }
}

/**
 * @param {Child} label
 * @param {(event: MouseEvent) => Promise<void>} work
 */
export function button(label, work) {
  const control = h('button', { type: 'button' }, label);
  control.addEventListener('click', (event) => busy(control, () => work(event)));
  return control;
}

/**
 * @param {string} verb the button's label
 * @param {(values: Record<string, string>) => Promise<void>} work is given the fields that are filled in
 * @param {...Child} fields
 */
export function form(verb, work, ...fields) {
  const submit = h('button', { type: 'submit' }, verb);
  const element = h('form', {}, ...fields, submit);
  element.addEventListener('submit', (event) => {
    event.preventDefault();
    const given = [...new FormData(element)].filter(([, value]) => value !== '');
    dismissNotice();
    busy(submit, () => work(Object.fromEntries(given.map(([name, value]) => [name, String(value)]))));
  });
  return element;
}

/**
 * A form whose values go into the address, so that a result can be bookmarked.
 * @param {string} verb
 * @param {string} screen
 * @param {...Child} fields
 */
export function filters(verb, screen, ...fields) {
  const go = async (/** @type {Record<string, string>} */ values) => {
    const before = location.hash;
    location.hash = `#/${screen}?${new URLSearchParams(values)}`;
    if (location.hash === before) dispatchEvent(new HashChangeEvent('hashchange'));
  };
  return h('section', {}, form(verb, go, ...fields));
}

/**
 * @param {string} label
 * @param {string} name
 * @param {string | null} value
 * @param {Record<string, string>} [attributes]
 */
export function field(label, name, value, attributes = {}) {
  return h('label', {}, label, h('input', { name, value: value ?? '', ...attributes }));
}

/**
 * @param {string} label
 * @param {string} name
 * @param {string | null} value
 * @param {string[]} options
 * @param {string} [none] the label of the empty choice
 */
export function choice(label, name, value, options, none = 'any') {
  const select = h('select', { name }, h('option', { value: '' }, none), ...options.map((each) => h('option', { value: each }, each)));
  select.value = options.includes(value ?? '') ? value ?? '' : '';
  return h('label', {}, label, select);
}

/**
 * A message that is fetched when it is opened.
 * @param {string} label
 * @param {() => Promise<{message: string}>} load
 */
export function message(label, load) {
  const body = h('div');
  const details = h('details', {}, h('summary', {}, label), body);
  details.addEventListener('toggle', () => {
    if (details.open) load().then((loaded) => fill(body, h('pre', { tabindex: '0' }, loaded.message)), (error) => fill(body, problem(error)));
  });
  return details;
}
