import { createRenderer } from 'vue-server-renderer';

const renderer = createRenderer();

export const render = (vm: never): Promise<string> => renderer.renderToString(vm);
