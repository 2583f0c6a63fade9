import type { BuildPlan } from '../plan.ts';
import type { Builder, SourceModule } from '../source-module.ts';

/** A plan's questions each get one answer, so only the first asking crosses to the parent. */
function remembering(plan: BuildPlan): BuildPlan {
  const entries = Object.entries(plan).map(([key, member]) => {
    if (typeof member !== 'function') return [key, member];
    const answers = new Map<string, unknown>();
    const remembered = (...args: unknown[]): unknown => {
      const question = JSON.stringify(args);
      if (!answers.has(question)) answers.set(question, member(...args));
      return answers.get(question);
    };
    return [key, remembered];
  });
  return Object.fromEntries(entries);
}

/** A module as its parent may use it: of its builder, only what can cross a process. */
export function lend(module: SourceModule): SourceModule {
  return {
    ...module,
    async openBuilder(use): Promise<Builder> {
      const builder = await module.openBuilder(use);
      return {
        preamble: builder.preamble,
        build: async (plan) => ({ ...(await builder.build(remembering(plan))) }),
        async watch(plan, listener) {
          const stop = await builder.watch(remembering(plan), listener);
          return async () => void (await stop());
        },
        destroy: async () => void (await builder.destroy?.()),
      };
    },
  };
}
