import { api } from './api.js';
import { field, fill, form, h, panel, problem } from './dom.js';

/**
 * @param {HTMLElement} root
 * @param {import('./types.js').Stranger} ways
 * @param {(session: import('./types.js').Session) => void} enter
 * @param {unknown} refusal why the last try failed, if it did
 */
export function signIn(root, ways, enter, refusal) {
  const status = h('div', {}, refusal !== undefined && problem(refusal));
  const passwords = ways.passwords && form('Sign in', status, async (values) => enter(await api('POST', 'session', values)),
    field('Name', 'name', '', { autocomplete: 'username', autocapitalize: 'none', required: '' }),
    field('Password', 'password', '', { type: 'password', autocomplete: 'current-password', required: '' }));
  const provider = ways.provider && h('p', {}, h('a', { href: 'console/sign-in' }, 'Sign in with your organisation’s account'));
  const nobody = !ways.passwords && !ways.provider && h('div', { class: 'padded' },
    h('p', {}, 'There is no user yet, and no default password. Add one on the gateway’s machine, with the same --config and --set as the gateway:'),
    h('pre', {}, 'alarmgate user add NAME --role engineer'),
    h('p', {}, 'Or set oidc.issuer to sign in through OpenID Connect.'));
  fill(root, h('div', { class: 'sign-in' }, status, panel('Sign in', false, passwords, provider, nobody)));
  root.querySelector('input')?.focus();
}
