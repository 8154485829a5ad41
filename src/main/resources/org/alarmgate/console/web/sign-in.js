import { api } from './api.js';
import { field, fill, form, h, panel, problem } from './dom.js';

/** The address does not come back from a provider, so the browser's tab keeps it. */
const ADDRESS = 'alarmgate-address';

/** Where the user was before going to the provider. It is given once. */
export function addressBeforeSignIn() {
  const address = sessionStorage.getItem(ADDRESS);
  sessionStorage.removeItem(ADDRESS);
  return address?.startsWith('#/') ? address : undefined;
}

/**
 * @param {HTMLElement} root
 * @param {import('./types.js').Stranger} ways
 * @param {(session: import('./types.js').Session) => void} enter
 * @param {unknown} refusal why the last try failed, if it did
 */
export function signIn(root, ways, enter, refusal) {
  const status = h('div', {}, refusal !== undefined && problem(refusal));
  const display = h('input', { type: 'checkbox', name: 'display' });

  /** @param {Record<string, string>} values */
  async function withPassword(values) {
    try {
      /** @type {import('./types.js').Session} */
      const session = await api('POST', 'session', { ...values, display: display.checked });
      if (display.checked) history.replaceState(null, '', '#/board');
      enter(session);
    } catch (error) {
      fill(status, problem(error));
    }
  }

  const passwords = ways.passwords && form('Sign in', withPassword,
    field('Name', 'name', '', { autocomplete: 'username', autocapitalize: 'none', required: '' }),
    field('Password', 'password', '', { type: 'password', autocomplete: 'current-password', required: '' }));
  const link = h('a', { href: 'console/sign-in' }, 'Sign in with your organisation’s account');
  link.addEventListener('click', () => {
    sessionStorage.setItem(ADDRESS, display.checked ? '#/board' : location.hash);
    link.href = `console/sign-in?display=${display.checked}`;
  });
  const last = ways.passwords || ways.provider
    ? h('label', { class: 'padded tick' }, display, 'This is a wall display: show only the board, and stay signed in')
    : h('div', { class: 'padded' },
      h('p', {}, 'There is no user yet, and no default password. Add one on the gateway’s machine, with the same --config and --set as the gateway:'),
      h('pre', {}, 'alarmgate user add NAME --role engineer'),
      h('p', {}, 'Or set oidc.issuer to sign in through OpenID Connect.'));
  fill(root, h('div', { class: 'sign-in' }, status, ways.problem !== undefined && problem(ways.problem),
    panel('Sign in', false, passwords, ways.provider && h('p', {}, link), last)));
  root.querySelector('input')?.focus();
}
