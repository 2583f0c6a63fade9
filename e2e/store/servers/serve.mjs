// Starts one of the servers on loopback, at PORT: `node serve.mjs <name> [folder]`.
import { register } from 'node:module';

const [name, directory] = process.argv.slice(2);
const [host, port] = ['127.0.0.1', Number(process.env.PORT)];

// fauxqs imports node:sqlite, which Node 20 lacks, and uses it only when asked to persist.
const NO_SQLITE = `export const resolve = (specifier, context, next) =>
  next(specifier === 'node:sqlite' ? 'data:text/javascript,export let DatabaseSync' : specifier, context);`;

const SERVERS = {
  async fauxqs() {
    register(`data:text/javascript,${encodeURIComponent(NO_SQLITE)}`);
    const { buildApp } = await import('fauxqs');
    await buildApp({ logger: false }).listen({ host, port });
  },
  async s3rver() {
    const { default: S3rver } = await import('s3rver');
    await new S3rver({ address: host, port, directory, silent: true }).run();
  },
  /** Takes one password, tunnels only to loopback, and prints each tunnel. */
  async proxy() {
    const { createProxy } = await import('proxy');
    const proxy = createProxy();
    proxy.authenticate = ({ method, url, headers }) => {
      console.log(method, url);
      const isKnown = headers['proxy-authorization'] === `Basic ${btoa('me:p@ss')}`;
      return isKnown && url.startsWith(`${host}:`);
    };
    proxy.listen(port, host);
  },
};

await SERVERS[name]();
