import type { Exit } from '../navigation/ports.ts';

/** Leaves a URL to the browser. */
export const WINDOW_EXIT: Exit = {
  leave(to, href) {
    if (!/^https?:/.test(to.url.href)) location.assign(href);
    else if (!to.isPush) location.replace(href);
    else if (to.redirectedFrom && to.type !== 'pushWindow') location.assign(href);
    else {
      // With `noopener` there would be no telling whether the browser blocked the tab.
      const tab = window.open(href);
      if (tab) tab.opener = null;
      else location.assign(href);
    }
  },
};
