// Runs before each test file. Some tests type every command, and some commands ask a web service.
const send = globalThis.fetch;
const GUARDED = Symbol.for('tacet.only-loopback');

if (!(GUARDED in send)) {
  const guarded: typeof fetch = async (target, init) => {
    const { hostname } = new URL(target instanceof Request ? target.url : target);
    if (!['127.0.0.1', '[::1]', 'localhost'].includes(hostname)) throw new Error('tests stay on loopback');
    return send(target, init);
  };
  globalThis.fetch = Object.assign(guarded, { [GUARDED]: true });
}
