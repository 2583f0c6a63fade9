// node:http and nothing else, run in a project's folder `bare`.
//   --render <export>   answers with what that function of dist/render.cjs gives for the URL
//   --like <file>       answers with the file's bytes, around a fresh render if there is one
import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

const { values } = parseArgs({ options: { render: { type: 'string' }, like: { type: 'string' } } });

function send(res, body) {
  res
    .writeHead(200, {
      'content-type': 'text/html; charset=utf-8',
      'content-length': Buffer.byteLength(body),
    })
    .end(body);
}

async function listener() {
  const bytes = values.like && readFileSync(values.like);
  if (!values.render) return (_, res) => send(res, bytes);
  const render = createRequire(import.meta.url)(resolve('dist/render.cjs'))[values.render];
  const [before, after] = bytes ? bytes.toString().split(await render(process.env.PAGE)) : ['', ''];
  assert(after !== undefined, 'The bare render is not part of our page');
  return async (req, res) => send(res, before + (await render(req.url)) + after);
}

createServer(await listener()).listen(process.env.PORT, '127.0.0.1');
