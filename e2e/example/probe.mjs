// Preloaded into the example's server, so that tests can watch it and hold its API.
import { AsyncLocalStorage } from 'node:async_hooks';
import http from 'node:http';
import { Session } from 'node:inspector';

/** The URL and source of every file that this process has loaded. */
function loadedScripts() {
  const session = new Session();
  const scripts = [];
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => scripts.push(params));
  session.post('Debugger.enable');
  const files = scripts.filter(({ url }) => /^(file:|\/)/.test(url));
  const loaded = [];
  for (const { scriptId, url } of files) {
    session.post('Debugger.getScriptSource', { scriptId }, (_error, { scriptSource }) =>
      loaded.push({ url, source: scriptSource }),
    );
  }
  session.disconnect();
  return loaded;
}

// A test holds the API for as long as its browser takes, and expects each app in the shell. So a
// request's time limits, and the 50 ms after which an app is streamed, are drawn out.
const inRequest = new AsyncLocalStorage();
const { setTimeout: later } = globalThis;
globalThis.setTimeout = (run, time, ...rest) => {
  const isLimit = inRequest.getStore() && (time === 50 || (time > 2000 && time <= 10_000));
  return later(run, isLimit ? 600_000 : time, ...rest);
};

const { emit } = http.Server.prototype;
http.Server.prototype.emit = function (event, ...args) {
  if (event !== 'request') return emit.call(this, event, ...args);
  const [req, res] = args;
  if (req.url === '/probe/scripts') return res.end(JSON.stringify(loadedScripts()));
  const answer = () => inRequest.run(true, () => emit.call(this, event, req, res));
  // An API call with the cookie `gate=<port>` waits for the test's server on that port.
  const port = req.url.startsWith('/api/') && /\bgate=(\d+)/.exec(req.headers.cookie ?? '')?.[1];
  if (!port) return answer();
  const asking = http.get({ host: '127.0.0.1', port, path: req.url }, (opened) =>
    opened.resume().on('end', answer),
  );
  asking.on('error', () => res.destroy());
  res.once('close', () => asking.destroy());
  return true;
};
