import type { Progress } from '../navigation/progress.ts';
import type { Router } from '../router.ts';
import { Exchange } from './exchange.ts';
import type { RenderParts } from './job.ts';
import { Renderer } from './renderer.ts';

export type { Exchange, Renderer };

export const createExchange = (router: Router, progress: Progress): Exchange | undefined =>
  new Exchange(router, progress);

export const createRenderer = (parts: RenderParts): Renderer => new Renderer(parts);
