import type { Plugin, Rolldown } from 'vite';
import { fileOf } from '../job.ts';

type Hook = (this: Rolldown.PluginContext, ...args: unknown[]) => unknown;

function listening(hook: Hook, files: Set<string>): Hook {
  return function (...args) {
    const add = this.addWatchFile.bind(this);
    this.addWatchFile = (file) => {
      files.add(fileOf(file) ?? file);
      add(file);
    };
    return hook.apply(this, args);
  };
}

/**
 * Gathers the files that plugins say they have read, such as Sass partials and all that Tailwind
 * scans. Rolldown tells them only to whoever holds the bundle, which Vite keeps to itself.
 */
export function watchedFiles(files: Set<string>): Plugin {
  const listen = (plugin: Record<string, unknown>): void => {
    for (const name of ['buildStart', 'load', 'transform']) {
      const hook = plugin[name] as Hook | { handler: Hook } | undefined;
      if (typeof hook === 'function') plugin[name] = listening(hook, files);
      else if (hook) plugin[name] = { ...hook, handler: listening(hook.handler, files) };
    }
  };
  return {
    name: 'esmx:watched-files',
    options: {
      order: 'post',
      handler({ plugins }) {
        for (const plugin of Array.isArray(plugins) ? plugins : []) {
          // Rolldown's own plugins are instances, whose hooks are native.
          if (plugin && Object.getPrototypeOf(plugin) === Object.prototype)
            listen(plugin as Record<string, unknown>);
        }
      },
    },
  };
}
