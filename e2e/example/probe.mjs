// Preloaded into the example's server, so that tests can watch it and hold its API.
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

const { emit } = http.Server.prototype;
http.Server.prototype.emit = function (event, ...args) {
  if (event !== 'request') return emit.call(this, event, ...args);
  const [req, res] = args;
  if (req.url === '/probe/scripts') return res.end(JSON.stringify(loadedScripts()));
  // An API call with the cookie `gate=<port>` waits for the test's server on that port.
  const port = req.url.startsWith('/api/') && /\bgate=(\d+)/.exec(req.headers.cookie ?? '')?.[1];
  if (!port) return emit.call(this, event, req, res);
  const asking = http.get({ host: '127.0.0.1', port, path: req.url }, (answer) =>
    answer.resume().on('end', () => emit.call(this, event, req, res)),
  );
  asking.on('error', () => res.destroy());
  res.once('close', () => asking.destroy());
  return true;
};
