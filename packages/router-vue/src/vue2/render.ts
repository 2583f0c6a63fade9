import { createRenderer } from 'vue-server-renderer';

const renderer = createRenderer();

/** Rejects if any component threw. Left to itself, Vue renders on and leaves a hole. */
export async function render(vm: { $options: { errorCaptured?: unknown[] } }): Promise<string> {
  const thrown: unknown[] = [];
  const collect = (error: unknown): boolean => !thrown.push(error);
  vm.$options.errorCaptured = [...(vm.$options.errorCaptured ?? []), collect];
  const html = await renderer.renderToString(vm as never);
  if (thrown.length) throw thrown[0];
  return html;
}
