// npm's oidc-provider on loopback, with its own login pages: any password opens any account.
// Usage: node provider.mjs PORT REDIRECT_URI
import Provider from 'oidc-provider';

const [port, redirect] = process.argv.slice(2);
const ROLES = { reviewer: ['porter', 'reviewer'], both: ['viewer', 'auditor'] };

// By default it gives a scope's claims only through userinfo, and not in the ID token.
const provider = new Provider(`http://127.0.0.1:${port}`, {
  clients: [{ client_id: 'console', client_secret: 'a secret & more', redirect_uris: [redirect] }],
  claims: { profile: ['preferred_username'], hospital: ['roles'] },
  findAccount: (context, id) => ({ accountId: id, claims: () => ({ sub: id, preferred_username: `user-${id}`, roles: ROLES[id] ?? [] }) }),
  renderError: (context, out) => { context.body = out; },
});
provider.use(async (context, next) => {
  await next();
  // Its pages would load a font from the internet.
  if (typeof context.body === 'string') context.body = context.body.replace(/@import url\([^)]*\);/g, '');
});
provider.listen(Number(port), '127.0.0.1', () => console.log('listening'));
