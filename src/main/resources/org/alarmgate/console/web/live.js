// Parts of a page that keep themselves fresh, and leave alone what the user is reading.
import { api, every } from './api.js';
import { fill, h, note, problem, table } from './dom.js';

/**
 * Draws a table again and again. A row is kept while its look is the same, so what is open in it
 * stays open, and a row that is open stays until it is closed.
 * @template T
 * @param {string} none
 * @param {[title: string, cell: (item: T) => import('./dom.js').Child, style?: string][]} columns
 * @param {(item: T) => string} key
 * @returns {{element: HTMLElement, draw: (items: T[]) => void}}
 */
export function keptTable(none, columns, key) {
  const element = h('div');
  /** @type {Map<string, {look: string, row: HTMLElement}>} */
  let kept = new Map();

  /** @param {T[]} items */
  function draw(items) {
    const isOpen = (/** @type {HTMLElement} */ row) => row.querySelector('details[open]') !== null;
    const fresh = table(items, none, columns);
    const made = [...fresh.querySelectorAll('tbody > tr')];
    const next = new Map(items.map((item, i) => {
      const [old, look] = [kept.get(key(item)), JSON.stringify(item)];
      return [key(item), old && (old.look === look || isOpen(old.row)) ? old : { look, row: /** @type {HTMLElement} */ (made[i]) }];
    }));
    [...kept].filter(([name, old]) => !next.has(name) && isOpen(old.row)).forEach(([name, old]) => next.set(name, old));
    kept = next;
    if (kept.size === 0 || !element.querySelector('tbody')) fill(element, fresh);
    const body = element.querySelector('tbody');
    if (body) arrange(body, [...kept.values()].map(({ row }) => row));
  }

  return { element, draw };
}

/**
 * Gives an element these children, and moves none that is in its place: that would lose its focus
 * and its scrolling.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function arrange(parent, children) {
  const wanted = new Set(children);
  [...parent.children].filter((child) => !wanted.has(child)).forEach((child) => child.remove());
  children.forEach((child, i) => parent.children[i] === child || parent.insertBefore(child, parent.children[i] ?? null));
}

/**
 * A list of the API's, as a table that keeps itself fresh.
 * @template T
 * @param {object} list
 * @param {string} list.path
 * @param {AbortSignal} list.signal
 * @param {(item: T) => string} list.key
 * @param {string} list.none
 * @param {number} [list.seconds]
 * @param {number} [list.limit] how many are shown, for a resource that takes a limit
 * @param {(item: T) => boolean} [list.where]
 * @param {[title: string, cell: (item: T) => import('./dom.js').Child, style?: string][]} columns
 */
export function liveTable({ path, signal, key, none, seconds = 2, limit, where = () => true }, columns) {
  const rows = keptTable(none, columns, key);
  const remark = h('div', { class: 'remark' });
  let refresh = false;
  every(seconds * 1000, signal, async () => {
    try {
      /** @type {T[]} */
      const items = await api('GET', limit ? `${path}${path.includes('?') ? '&' : '?'}limit=${limit + 1}` : path, undefined, { refresh });
      refresh = true;
      rows.draw(items.slice(0, limit).filter(where));
      fill(remark, limit !== undefined && items.length > limit && note(`There are more: only the first ${limit} are shown.`));
    } catch (error) {
      fill(remark, problem(error));
    }
  });
  return h('div', {}, rows.element, remark);
}
