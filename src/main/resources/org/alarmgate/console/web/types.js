// The API's answers, as docs/api.md describes them. Only the type checker loads this file.

/**
 * @typedef {'display' | 'auditor' | 'viewer' | 'reviewer' | 'engineer'} Role
 * @typedef {{user: string, role: Role, may: Role[], csrf: string, mode: string, model: string, zone: string}} Session
 * @typedef {{passwords: boolean, provider: boolean, problem?: string}} Stranger
 *
 * @typedef {{verdict?: string, probability?: number, reason?: string, model?: string}} Judged
 * @typedef {{name: string, value?: number, unit?: string, low?: number, high?: number}} Source
 * @typedef {{alarmId: string, kind: string, priority: string, text: string, source?: Source}} Named
 * @typedef {{destination: string, sequence: number, outcome: string, waitedMs?: number, error?: string, answer?: string}} Delivery
 * @typedef {Named & Judged & {bed: string, sender: string, state: string, action?: string, holdLeftMs?: number,
 *   deliveries?: Delivery[], page?: string}} Alarm
 * @typedef {Alarm & {unit: string, ageMs: number, silenceMs: number, rule: string}} Active
 * @typedef {Alarm & {patient: string, receivedAt: string, heldMs?: number, first?: Judged}} Stored
 * @typedef {{mark: string, disputed: boolean, marks: {mark: string, by: string, at: string, blind: boolean, stands: boolean}[]}} Review
 * @typedef {{at: string, afterMs: number, event: string, detail: string, message?: string, sent?: number}} Moment
 * @typedef {Stored & {rule: string, time?: string, motion?: string, shadow?: Judged,
 *   latest?: Judged, review?: Review, timeline: Moment[], strips: Strip[]}} AlarmDetails
 * @typedef {{channel: string, type: string, start: number, rateHz: number, samples: (number | null)[],
 *   beats?: {at: number, ventricular: boolean, trusted: boolean}[],
 *   bad?: {from: number, to: number, why: string}[]}} Strip
 *
 * @typedef {{name: string, title: string, note: string, columns: string[], formats: string[], rows: (string | number | null)[][]}} Figures
 *
 * @typedef {object} View What a screen is given.
 * @property {HTMLElement} root
 * @property {string} argument what follows the screen's name in the address
 * @property {URLSearchParams} query
 * @property {AbortSignal} signal aborted when the user leaves the screen
 * @property {(role: Role) => boolean} may
 * @property {string} user
 */
export {};
