// Preloaded into a hub. It writes down which process took each connection, before that can die.
import { subscribe } from 'node:diagnostics_channel';
import { appendFileSync } from 'node:fs';

subscribe('net.server.socket', ({ socket }) => {
  appendFileSync(process.env.CONNECTIONS, `${process.pid} ${socket.remotePort}\n`);
});
