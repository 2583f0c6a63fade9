import type { RouterMicroApp } from '../types/app.ts';

export const errorText = (status: number): string =>
  status === 404 ? 'Page not found' : 'Something went wrong';

export const errorHtml = (status: number): string =>
  `<div role="alert" data-esmx-error="${status}"><p>${errorText(status)}.</p>${
    status === 404 ? '' : '<button type="button">Try again</button>'
  }</div>`;

/** The error view where no route offers one. It is an app, so it fits in any framework's outlet. */
export const errorApp =
  (status: number, retry: () => void): RouterMicroApp =>
  () => {
    const hydration = (el: HTMLElement): void =>
      el.querySelector('button')?.addEventListener('click', retry);
    return {
      mount(el) {
        el.innerHTML = errorHtml(status);
        hydration(el);
      },
      hydration,
      unmount() {},
      renderToString: () => errorHtml(status),
    };
  };
