// The frame: session, navigation, and the watch on the connection.
import { alarm } from './alarm.js';
import { api, every, NO_ANSWER, SIGNED_OUT, useCsrf } from './api.js';
import { audit } from './audit.js';
import { board } from './board.js';
import { button, dismissNotice, fill, h, problem } from './dom.js';
import { interfaces } from './interfaces.js';
import { reports } from './reports.js';
import { review } from './review.js';
import { search } from './search.js';
import { addressBeforeSignIn, signIn } from './sign-in.js';
import { whatIf } from './what-if.js';
import { timeOfDay, useZone } from './words.js';

/** @typedef {import('./types.js').Role} Role */
/** @typedef {import('./types.js').Session | import('./types.js').Stranger} Who */

/** Set while someone is signed in, so that a page that loses its session knows it, even after a reload. */
const WAS_SIGNED_IN = 'alarmgate-signed-in';

/** @type {{path: string, title: string, role: Role, show: (view: import('./types.js').View) => Promise<void>, unlisted?: true}[]} */
const SCREENS = [
  { path: 'board', title: 'Board', role: 'display', show: board },
  { path: 'alarms', title: 'Alarms', role: 'viewer', show: search },
  { path: 'alarm', title: 'Alarm', role: 'viewer', show: alarm, unlisted: true },
  { path: 'review', title: 'Review', role: 'reviewer', show: review },
  { path: 'reports', title: 'Reports', role: 'viewer', show: reports },
  { path: 'what-if', title: 'What-if', role: 'engineer', show: whatIf },
  { path: 'interfaces', title: 'Interfaces', role: 'engineer', show: interfaces },
  { path: 'audit', title: 'Audit', role: 'auditor', show: audit },
];

/** @type {Record<string, string>} */
const REFUSALS = {
  403: 'Your account has no role in Alarmgate. Ask whoever runs the gateway for one.',
  502: 'The sign-in provider cannot be used. The gateway’s log says why.',
};

const bar = /** @type {HTMLElement} */ (document.getElementById('bar'));
const lost = /** @type {HTMLElement} */ (document.getElementById('lost'));
const main = /** @type {HTMLElement} */ (document.getElementById('screen'));

/** @type {Who | undefined} */
let who;
let leaving = new AbortController();
let heardAt = Date.now();

/** Counts sign-ins and sign-outs, so that an older heartbeat cannot undo one. */
let changes = 0;

/**
 * @param {Who} next
 * @param {unknown} [refusal] why a sign-in failed
 */
function become(next, refusal) {
  who = next;
  changes++;
  if ('user' in next) {
    useCsrf(next.csrf);
    useZone(next.zone);
    localStorage.setItem(WAS_SIGNED_IN, 'true');
  }
  draw(refusal);
}

/** @param {unknown} [refusal] */
async function draw(refusal) {
  leaving.abort();
  leaving = new AbortController();
  // Each visit has its own root, so a late answer cannot draw over the next screen.
  const root = h('div');
  fill(main, root);
  dismissNotice();
  if (!who || !('user' in who)) {
    const unwanted = who && localStorage.getItem(WAS_SIGNED_IN);
    document.title = `${unwanted ? 'SIGNED OUT' : 'Sign in'} · Alarmgate`;
    fill(bar, h('strong', {}, 'Alarmgate'));
    if (who) signIn(root, who, become, refusal);
    if (unwanted) root.prepend(h('p', { class: 'signed-out', role: 'alert' }, 'SIGNED OUT: this screen shows NO ALARMS until someone signs in.'));
    return;
  }
  const { role, may: allowed, user } = who;
  const may = (/** @type {Role} */ needed) => allowed.includes(needed);
  const listed = SCREENS.filter((each) => !each.unlisted && may(each.role));
  const [address = '', query] = location.hash.slice(2).split('?');
  const [path, argument = ''] = (address || listed[0]?.path || '').split('/');
  const screen = SCREENS.find((each) => each.path === path);
  document.title = `${screen?.title ?? 'Not found'} · Alarmgate`;
  drawBar(who, listed, path);
  main.focus({ preventScroll: true });
  try {
    if (!screen) throw new Error('There is no such page.');
    if (!may(screen.role)) throw new Error(`This page needs the role ${screen.role}, and yours is ${role}.`);
    fill(root, h('p', { class: 'empty' }, 'Loading…'));
    await screen.show({ root, argument, query: new URLSearchParams(query), signal: leaving.signal, may, user });
  } catch (error) {
    fill(root, problem(error), h('a', { href: `#/${screen && !screen.unlisted && query ? path : ''}` }, 'Start again'));
  }
}

/**
 * @param {import('./types.js').Session} session
 * @param {typeof SCREENS} screens
 * @param {string | undefined} path
 */
function drawBar(session, screens, path) {
  const links = screens.map((each) => h('a', { href: `#/${each.path}`, ...(each.path === path ? { 'aria-current': 'page' } : {}) }, each.title));
  fill(bar,
    h('strong', {}, 'Alarmgate'),
    h('nav', { 'aria-label': 'Screens' }, ...links),
    h('span', { class: 'mode', title: `Model ${session.model}` }, `${session.mode} mode`),
    h('span', {}, `${session.user} · ${session.role}`),
    button('Sign out', signOut));
}

/** The next user must find neither this one's last address nor a draft. */
async function signOut() {
  /** @type {Who} */
  const stranger = await api('DELETE', 'session');
  localStorage.removeItem(WAS_SIGNED_IN);
  sessionStorage.clear();
  history.replaceState(null, '', location.pathname);
  become(stranger);
}

async function heartbeat() {
  const before = changes;
  try {
    /** @type {Who} */
    const now = await api('GET', 'session', undefined, { seconds: 4 });
    heardAt = Date.now();
    if (before === changes && JSON.stringify(now) !== JSON.stringify(who)) become(now);
    lost.hidden = true;
  } catch (error) {
    const cause = error instanceof Error && error.message !== NO_ANSWER ? `The gateway says: ${error.message}.` : 'NO CONNECTION to the gateway.';
    const text = `${cause} Nothing on this page is newer than ${timeOfDay(heardAt)}.`;
    if (lost.textContent !== text) fill(lost, text);
    lost.hidden = false;
  }
  document.body.classList.toggle('offline', !lost.hidden);
}

/** Follows the address, which may hold the demo's token or a provider's refusal. */
async function navigate() {
  const given = new URLSearchParams(location.hash.slice(1));
  const token = given.get('token');
  const refused = given.get('refused');
  if (!token && !refused) return draw();
  history.replaceState(null, '', addressBeforeSignIn() ?? '#/');
  try {
    if (refused) throw new Error(REFUSALS[refused] ?? 'The sign-in did not succeed. Try again.');
    become(await api('POST', 'session', { token }));
  } catch (error) {
    await api('GET', 'session').then((now) => become(now, error), () => draw());
  }
}

if (!location.hash) history.replaceState(null, '', addressBeforeSignIn() ?? location.pathname);
addEventListener('hashchange', navigate);
addEventListener(SIGNED_OUT, heartbeat);
await navigate();
every(2000, null, heartbeat);
