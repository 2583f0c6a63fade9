import cachedir from 'cachedir';
import CachePolicy from 'http-cache-semantics';
import { type Call, isRead, type Reply, type Send } from '../../contract.ts';
import { checkNumber } from '../../settings.ts';
import type { CacheOptions } from '../../types.ts';
import { hasCredentials, isPersonal, withoutCredentials } from '../credentials.ts';
import { DiskStore } from './disk-store.ts';
import { type Entry, type Key, keyOf } from './entry.ts';
import { MemoryStore } from './memory-store.ts';

const MIB = 2 ** 20;
// A server serves many visitors, so it is a shared cache. It never guesses at freshness.
const RULES: CachePolicy.Options = { shared: true, cacheHeuristic: 0, immutableMinTimeToLive: 0 };

/** A policy is written to disk, so it is told of no URL and no credential: the key covers both. */
function policyRequest({ headers }: Call): CachePolicy.HttpRequest {
  return { method: 'GET', headers: withoutCredentials(headers) };
}

function policyOf(call: Call, { status, headers }: Reply): CachePolicy {
  const fields = Object.fromEntries(headers);
  // The library knows directives in lower case only.
  if (fields['cache-control']) fields['cache-control'] = fields['cache-control'].toLowerCase();
  // It also goes by `Age` alone, though an answer is at least as old as its `Date` says.
  const sinceDate = Math.floor((Date.now() - Date.parse(fields.date ?? '')) / 1000);
  if (sinceDate > (Number.parseInt(fields.age ?? '', 10) || 0)) fields.age = `${sinceDate}`;
  return new CachePolicy(policyRequest(call), { status, headers: fields }, RULES);
}

function replyOf({ policy, body }: Entry): Reply {
  const headers = new Headers(policy.responseHeaders() as Record<string, string>);
  return { status: policy.toObject().st, headers, body };
}

function isFresh(call: Call, { policy }: Entry): boolean {
  // The library's full check also asks again for a fresh answer that says must-revalidate.
  return call.headers['cache-control'] || call.headers.pragma
    ? policy.satisfiesWithoutRevalidation(policyRequest(call))
    : !policy.stale();
}

function isWorthKeeping(reply: Reply, policy: CachePolicy): boolean {
  const { headers } = reply;
  if (!policy.storable() || isPersonal(reply) || headers.get('vary')?.includes('*')) return false;
  return !policy.stale() || headers.has('etag') || headers.has('last-modified');
}

function conditions({ headers }: Reply): Call['headers'] {
  const [etag, modified] = [headers.get('etag'), headers.get('last-modified')];
  if (etag) return { 'if-none-match': etag };
  return modified ? { 'if-modified-since': modified } : {};
}

/** The stored reply, with the headers of the 304 that confirmed it. */
function confirmed(stored: Reply, notModified: Reply): Reply {
  const headers = new Headers(stored.headers);
  headers.delete('age');
  for (const [name] of notModified.headers) if (name !== 'content-length') headers.delete(name);
  for (const [name, value] of notModified.headers) {
    if (name !== 'content-length') headers.append(name, value);
  }
  return { ...stored, headers };
}

/** An HTTP cache in front of `send`, in memory and on disk. */
export class HttpCache {
  readonly #send: Send;
  readonly #memory: MemoryStore;
  readonly #disk: DiskStore | undefined;
  /** Reads under way. A write to their URL takes them out, and their answers are not kept. */
  readonly #reading = new Set<Key>();

  constructor(options: CacheOptions, send: Send) {
    const { maxMemorySize = 16 * MIB, maxDiskSize = 128 * MIB } = options;
    const directory = options.directory ?? cachedir('esmx-fetch');
    this.#send = send;
    this.#memory = new MemoryStore(checkNumber('cache.maxMemorySize', maxMemorySize, 0));
    checkNumber('cache.maxDiskSize', maxDiskSize, 0);
    this.#disk = directory ? new DiskStore(directory, maxDiskSize) : undefined;
  }

  async send(call: Call, signal: AbortSignal): Promise<Reply> {
    const key = keyOf(call);
    // Also after a failure, which leaves open whether the server acted.
    if (!isRead(call)) return this.#send(call, signal).finally(() => this.#invalidate(key));
    const bypass =
      !call.cache ||
      call.method !== 'GET' ||
      /no-store/i.test(call.headers['cache-control'] ?? '') ||
      Object.keys(call.headers).some((name) => name === 'range' || name.startsWith('if-'));
    if (bypass) return this.#send(call, signal);
    this.#reading.add(key);
    return this.#read(call, key, signal).finally(() => this.#reading.delete(key));
  }

  async #read(call: Call, key: Key, signal: AbortSignal): Promise<Reply> {
    // The server's own address says nothing of which app or release will answer there next time.
    const disk = hasCredentials(call) || call.url.origin === call.self ? undefined : this.#disk;
    const entry = this.#memory.get(key) ?? (await this.#readDisk(disk, key));
    const stored = entry && replyOf(entry);
    if (entry && stored && isFresh(call, entry)) return stored;

    const headers = { ...call.headers, ...(stored && conditions(stored)) };
    const answer = await this.#send({ ...call, headers }, signal);
    const reply = stored && answer.status === 304 ? confirmed(stored, answer) : answer;
    const policy = policyOf(call, reply);
    if (isWorthKeeping(reply, policy) && this.#reading.has(key)) {
      const next = { policy, body: reply.body };
      this.#memory.set(key, next);
      await disk?.set(key, next);
      if (!this.#reading.has(key)) await disk?.delete(key);
    } else if (entry && reply.status < 500) {
      this.#memory.delete(key);
      await disk?.delete(key);
    }
    return reply;
  }

  async #readDisk(disk: DiskStore | undefined, key: Key): Promise<Entry | undefined> {
    const entry = await disk?.get(key);
    if (entry && this.#reading.has(key)) this.#memory.set(key, entry);
    return entry;
  }

  async #invalidate({ resource }: Key): Promise<void> {
    await this.#disk?.deleteResource(resource);
    this.#memory.deleteResource(resource);
    for (const key of this.#reading) if (key.resource === resource) this.#reading.delete(key);
  }
}
