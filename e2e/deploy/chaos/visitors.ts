import { once } from 'node:events';
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { steadyLoad } from '../site.ts';

/** How far a failure may be from the log line of the loss that it is put down to. */
const LOG_DELAY = 5000;

/** Steady load through nginx, and straight at each hub, where nothing sends a request again. */
export class Visitors {
  readonly visits = [];
  #loads = [];

  start(front, hubs, pause) {
    this.#loads = [
      steadyLoad(() => this.visit({ url: front }), { loops: 3, pause }),
      ...hubs.map((hub) => steadyLoad(() => this.visit(hub), { loops: 1, pause })),
    ];
  }

  /** On a connection of its own. It never rejects. */
  async visit(to, path = '/') {
    const visit = { to, path, began: Date.now() };
    const request = http.get(to.url + path, { agent: false });
    request.once('socket', (socket) => {
      socket.once('connect', () => Object.assign(visit, { port: socket.localPort }));
    });
    try {
      const [response] = await once(request, 'response');
      Object.assign(visit, { page: await text(response), status: response.statusCode });
    } catch (error) {
      Object.assign(visit, { status: error.code });
    }
    this.visits.push(Object.assign(visit, { ended: Date.now() }));
    return visit;
  }

  stop() {
    return Promise.all(this.#loads.map((load) => load.stop()));
  }

  /**
   * Whether a visit was inside a worker that was lost. A hub says exactly who took each connection.
   * nginx tries both hubs, so it gives up only if each has lost a worker meanwhile.
   */
  static wasInLostWorker({ to, port, status, began, ended }, hubs) {
    if (hubs.includes(to)) {
      return status === 'ECONNRESET' && to.losses.some(({ pid }) => to.took.has(`${pid} ${port}`));
    }
    const isMeanwhile = ({ at }) => at >= began && at <= ended + LOG_DELAY;
    return status === 502 && hubs.every(({ losses }) => losses.some(isMeanwhile));
  }
}
