import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import type { Account, Train } from 'libs-router/api';

const TRAINS: Train[] = [
  { id: 'N40', from: 'Vienna', to: 'Venice', leaves: '21:27', hours: 11, price: 59 },
  { id: 'N47', from: 'Zurich', to: 'Hamburg', leaves: '20:59', hours: 11, price: 69 },
  { id: 'N57', from: 'Paris', to: 'Nice', leaves: '20:51', hours: 12, price: 49 },
  { id: 'N94', from: 'Stockholm', to: 'Narvik', leaves: '18:08', hours: 18, price: 89 },
  { id: 'N27', from: 'Helsinki', to: 'Rovaniemi', leaves: '23:13', hours: 12, price: 79 },
];

/** The cookie is a name and proves nothing: it stands in for a session. */
function accountOf({ headers }: IncomingMessage): Account {
  const cookies = new URLSearchParams(headers.cookie?.replaceAll('; ', '&'));
  const name = cookies.get('visitor') || 'Guest';
  const tickets = [0, 2].map((step) => ({
    berth: name.length * 7 + step,
    train: TRAINS[(name.length + step) % TRAINS.length] as Train,
  }));
  return { name, tickets };
}

const ANSWERS = new Map<string | undefined, (req: IncomingMessage) => unknown>([
  ['/api/trains', () => TRAINS],
  ['/api/account', accountOf],
]);

export async function api(req: IncomingMessage, res: ServerResponse): Promise<void> {
  const answer = ANSWERS.get(req.url);
  // As a database would, so that visitors overlap and late sections are late.
  await setTimeout(60);
  res.writeHead(answer ? 200 : 404, {
    'content-type': 'application/json',
    'cache-control': 'private, no-store',
  });
  res.end(JSON.stringify(answer?.(req) ?? null));
}
