import { isIPv6 } from 'node:net';
import type { Platform, Send } from '../contract.ts';
import { exchangeBytes } from '../transport.ts';
import { HttpCache } from './cache/http-cache.ts';
import { isPersonal } from './credentials.ts';
import { decompress } from './decompress.ts';
import { download } from './download/download.ts';
import { followRedirects, hopConfig } from './redirects.ts';

const sendOnce: Send = async (call, signal) => {
  const config = { ...hopConfig(call), maxContentLength: call.maxResponseSize, decompress: false };
  return decompress(call, await exchangeBytes(call, signal, config));
};

export const platform: Platform = {
  // From the socket, never from the Host header, which the visitor chooses.
  ownOrigin(visitor) {
    const socket = visitor?.socket;
    if (!socket?.localAddress || 'encrypted' in socket) return undefined;
    const address = socket.localAddress.replace(/^::ffff:(?=\d+\.)|%.*/g, '');
    return new URL(`http://${isIPv6(address) ? `[${address}]` : address}:${socket.localPort}`)
      .origin;
  },
  createSend(options) {
    const cache = options && new HttpCache(options, sendOnce);
    return (call, signal) =>
      followRedirects(call, (hop) => (cache ? cache.send(hop, signal) : sendOnce(hop, signal)));
  },
  mayShare: (reply, first, second) =>
    !isPersonal(reply) || (first.visitor !== undefined && first.visitor === second.visitor),
  download,
};
