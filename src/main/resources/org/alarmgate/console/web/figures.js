// The tables and charts of reports.
import { h, note, panel, svg, table } from './dom.js';
import { alarmLink, bed, time } from './words.js';

/** @typedef {import('./types.js').Figures} Figures */
/** @typedef {Figures['rows'][number]} Row */

/**
 * @param {string | number | null | undefined} value
 * @param {string} [format] of its column
 */
export function cell(value, format = 'plain') {
  if (typeof value === 'number') {
    const digits = format === 'decimal' ? 2 : format === 'percent' ? 1 : 0;
    return value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
  }
  if (!value) return '–';
  if (format === 'alarm') return alarmLink(value, 'open');
  if (format === 'time') return time(value);
  return format === 'bed' ? bed(value) : value;
}

/** @param {Figures} figures */
function rows(figures) {
  return table(figures.rows, 'None.', figures.columns.map((title, i) => [
    title,
    (/** @type {Row} */ row) => cell(row[i], figures.formats[i]),
    figures.rows.every((row) => typeof row[i] !== 'string') ? 'number' : '',
  ]));
}

/**
 * @param {Figures} figures
 * @param {import('./dom.js').Child} [tool]
 */
export const tablePanel = (figures, tool) => panel(figures.title, tool, rows(figures), note(figures.note));

/**
 * A bar for each row.
 * @param {Figures} figures
 * @param {number} column
 * @param {number} height
 */
function bars(figures, column, height) {
  const [left, width, top] = [44, 600, 24];
  const title = figures.columns[column] ?? '';
  const values = figures.rows.map((row) => Number(row[column] ?? 0));
  const most = Math.max(...values) || 1;
  const power = 10 ** Math.floor(Math.log10(most));
  const ceiling = Math.ceil(most / power) * power;
  const step = width / Math.max(12, values.length);
  const y = (/** @type {number} */ value) => top + height * (1 - value / ceiling);
  const each = Math.ceil(100 / step);
  return svg('svg', { class: 'chart', viewBox: `0 0 ${left + width + 30} ${top + height + 18}`, role: 'img', 'aria-label': title },
    svg('text', { x: left, y: 13 }, title),
    ...[0, ceiling / 2, ceiling].flatMap((level) => [
      svg('path', { class: 'axis', d: `M${left} ${y(level)}h${width}` }),
      svg('text', { x: left - 6, y: y(level) + 4, 'text-anchor': 'end' }, String(Number(level.toPrecision(3)))),
    ]),
    ...figures.rows.flatMap((row, i) => [
      svg('rect', { x: left + i * step, y: y(values[i] ?? 0), width: step * 0.85, height: y(0) - y(values[i] ?? 0) },
        svg('title', {}, `${row[0]}: ${cell(row[column], figures.formats[column])}`)),
      i % each === 0 && svg('text', { x: left + i * step, y: y(0) + 14 }, String(row[0])),
    ]));
}

/**
 * Charts, with their figures folded away beneath.
 * @param {Figures} figures
 * @param {import('./dom.js').Child} tool
 * @param {number[]} columns
 */
export function chartPanel(figures, tool, columns) {
  if (figures.rows.length === 0) return tablePanel(figures, tool);
  return panel(figures.title, tool, ...columns.map((column) => bars(figures, column, 276 / columns.length - 42)),
    note(figures.note), h('details', {}, h('summary', {}, 'Figures'), rows(figures)));
}
