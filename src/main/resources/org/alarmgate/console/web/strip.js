// Waveforms on ECG paper. The drawing's unit is the paper's millimetre.
import { empty, h, note, svg } from './dom.js';

/** @typedef {import('./types.js').Strip} Strip */

const MM_A_SECOND = 25;
const LANE_MM = 40;
const AXIS_MM = 7;
const PX_A_MM = 3;
/** Of a row in print: 175 mm, which fits A4 and Letter upright. */
const PRINTED_SECONDS = 7;
const ORDER = ['ecg', 'abp', 'pleth', 'icp', 'resp', 'other'];

/** Millimetres to the millivolt: the standard gain, then its usual halves. */
const ECG_GAINS = [10, 5, 2.5, 1.25];

/**
 * @param {Strip[]} strips
 * @returns {Node[]}
 */
export function paper(strips) {
  if (strips.length === 0) return [empty('No waveform is stored with this alarm.')];
  const from = Math.floor(Math.min(-1, ...strips.map((strip) => strip.start + 0.01)));
  const to = Math.ceil(Math.max(0.5, ...strips.map((strip) => strip.start + strip.samples.length / strip.rateHz)));
  const x = (/** @type {number} */ second) => (second - from) * MM_A_SECOND;
  const height = strips.length * LANE_MM;
  const lanes = [...strips].sort((a, b) => ORDER.indexOf(a.type) - ORDER.indexOf(b.type))
    .map((strip, i) => lane(strip, i * LANE_MM, x));
  const ticks = Array.from({ length: to - from - 1 }, (_, i) => from + 1 + i)
    .map((second) => svg('text', { class: 'tick', x: x(second), y: height + 5 }, second === 0 ? 'alarm' : `${second > 0 ? '+' : '−'}${Math.abs(second)} s`));
  const drawing = svg('svg', {
    viewBox: `0 0 ${x(to)} ${height + AXIS_MM}`, width: x(to) * PX_A_MM, height: (height + AXIS_MM) * PX_A_MM,
    role: 'img', 'aria-label': `Waveforms: ${strips.map((strip) => strip.channel).join(', ')}`,
  },
  svg('g', { id: 'paper' },
    svg('rect', { class: 'paper', width: x(to), height }),
    grid('grid-fine', 1, 1, x(to), height), grid('grid-bold', 5, 5, x(to), height), grid('lane', x(to), LANE_MM, x(to), height),
    ...lanes.flatMap((each) => each.shapes),
    svg('path', { class: 'alarm-line', d: `M${x(0)} 0V${height}` }), ...ticks));
  // Paper cannot scroll, so it gets the whole strip in rows, at the true size. The last row is the full one.
  const rowMm = PRINTED_SECONDS * MM_A_SECOND;
  const printed = Array.from({ length: Math.ceil(x(to) / rowMm) }, (_, i) => x(to) - (i + 1) * rowMm).reverse().map((left) =>
    svg('svg', { viewBox: `${left} 0 ${rowMm} ${height + AXIS_MM}`, width: `${rowMm}mm`, height: `${height + AXIS_MM}mm` },
      svg('use', { href: '#paper' }),
      ...lanes.map((each, i) => svg('text', { class: 'legend', x: left + 1, y: i * LANE_MM + 9 }, each.legend))));
  const scroller = h('div', { class: 'scroll', tabindex: '0', role: 'group', 'aria-label': 'Strip; the arrow keys scroll it' }, drawing);
  new ResizeObserver(() => { scroller.scrollLeft = x(0.8) * PX_A_MM - scroller.clientWidth; }).observe(scroller);
  const key = strips.some((strip) => strip.beats) ? ' ▾ beat, V ventricular beat, ? doubtful beat; shaded: noise or missing signal.' : '';
  return [
    h('div', { class: 'strips' }, h('div', {}, ...lanes.map((each) => each.label)), scroller),
    h('div', { class: 'printed', 'aria-hidden': 'true' }, ...printed),
    note(`25 mm/s: a large square is 0.2 s.${key}`),
  ];
}

/**
 * @param {string} style
 * @param {number} stepX
 * @param {number} stepY
 * @param {number} width
 * @param {number} height
 */
function grid(style, stepX, stepY, width, height) {
  let d = '';
  for (let at = 0; at <= width; at += stepX) d += `M${at} 0V${height}`;
  for (let at = 0; at <= height; at += stepY) d += `M0 ${at}H${width}`;
  return svg('path', { class: style, d });
}

/**
 * @param {Strip} strip
 * @returns {{middle: number, gain: number, words: string}}
 */
function scale(strip) {
  const sorted = Float64Array.from(strip.samples.flatMap((value) => (value === null ? [] : [value]))).sort();
  // A few wild samples may leave the lane, so that the rest stays legible.
  const low = sorted[Math.floor(sorted.length * 0.005)] ?? 0;
  const high = sorted[Math.floor(sorted.length * 0.995)] ?? 0;
  const middle = (low + high) / 2;
  const room = LANE_MM - 10;
  if (strip.type === 'ecg') {
    const gain = ECG_GAINS.find((each) => (high - low) * each <= room) ?? 1.25;
    return { middle, gain, words: `${gain} mm/mV` };
  }
  if (strip.type === 'abp' || strip.type === 'icp') {
    // Never so fine that a flat pressure looks like a pulse.
    return { middle, gain: room / Math.max(40, high - low), words: `${Math.round(low)} to ${Math.round(high)} mmHg` };
  }
  return { middle, gain: room / (high - low || 1), words: 'scaled to fit' };
}

/**
 * @param {Strip} strip
 * @param {number} top
 * @param {(second: number) => number} x
 */
function lane(strip, top, x) {
  const { middle, gain, words } = scale(strip);
  const d = strip.samples.map((value, i) => {
    if (value === null) return '';
    const y = top + Math.min(LANE_MM, Math.max(0, LANE_MM / 2 + 2 - (value - middle) * gain));
    return `${typeof strip.samples[i - 1] === 'number' ? 'L' : 'M'}${x(strip.start + i / strip.rateHz).toFixed(2)} ${y.toFixed(2)}`;
  }).join('');
  const bad = (strip.bad ?? []).flatMap(({ from, to, why }) => [
    svg('rect', { class: 'bad-signal', x: x(from), y: top, width: x(to) - x(from), height: LANE_MM }, svg('title', {}, why)),
    ...(to - from >= 0.75 ? [svg('text', { class: 'legend', x: x(from) + 1, y: top + LANE_MM - 1.5 }, why)] : []),
  ]);
  const beats = (strip.beats ?? []).map(({ at, ventricular, trusted }) =>
    svg('text', { class: 'beat', x: x(at), y: top + 4.5 }, (ventricular ? 'V' : trusted ? '▾' : '') + (trusted ? '' : '?')));
  return {
    label: h('div', { class: 'label' }, h('b', {}, strip.channel), h('span', { class: 'note' }, words)),
    legend: `${strip.channel}, ${words}`,
    shapes: [...bad, svg('path', { class: 'trace', d }), ...beats],
  };
}
