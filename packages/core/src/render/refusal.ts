import { type Diagnostic, EsmxError } from '@esmx/import';

/** A render that a limit has ended. Express, Fastify and Koa all answer with these two fields. */
export class Refusal extends EsmxError {
  readonly status: 503 | 504;
  readonly headers: Record<string, string>;

  constructor(diagnostic: Diagnostic, status: 503 | 504) {
    super(diagnostic);
    this.status = status;
    this.headers = status === 503 ? { 'retry-after': '1' } : {};
  }
}
