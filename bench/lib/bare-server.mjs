// node:http and nothing else. Arguments: a file of our own answer, then a module and its render
// function. It sends the answer's bytes around a fresh render, or with no module, as they are.
import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';

const [answer, module, name] = process.argv.slice(2);
const bytes = readFileSync(answer);
const send = (res, body) =>
  res
    .writeHead(200, {
      'content-type': 'text/html; charset=utf-8',
      'content-length': Buffer.byteLength(body),
    })
    .end(body);

let listener = (_, res) => send(res, bytes);
if (module) {
  const render = (await import(pathToFileURL(module)))[name];
  const [before, after] = bytes.toString().split(await render(process.env.PAGE));
  assert(after, 'The bare render is not part of our page');
  listener = async (req, res) => send(res, before + (await render(req.url)) + after);
}
createServer(listener).listen(process.env.PORT, '127.0.0.1');
