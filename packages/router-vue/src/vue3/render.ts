import type { App } from 'vue';
import { renderToString } from 'vue/server-renderer';

export const render = (app: App): Promise<string> => renderToString(app);
