import type { Diagnostic } from '@esmx/import';

/** What the server tells pages. It is always the whole state, so a missed message does no harm. */
export interface DevState {
  /** Changes when only a reload can bring a page up to date. */
  epoch: string;
  /** Counts the changes that compiled and linked. */
  revision: number;
  /** The newest client build of each module, for the builder's code in the page to update to. */
  hashes: Record<string, string>;
  problems: Diagnostic[];
}

/** What a page knows of its own render. */
export type PageState = Pick<DevState, 'epoch' | 'revision' | 'problems'>;

/** Runs in the browser. It is sent as text, so it may use nothing from outside itself. */
export function pageClient(eventsUrl: string): void {
  const page = JSON.parse(document.currentScript?.dataset.page ?? '') as PageState;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`
    dialog { box-sizing: border-box; width: min(60rem, 94vw); margin: 6vh auto; padding: 1.5rem;
      border: 0; border-top: 4px solid #ff6b6b; border-radius: 8px; background: #1b1d24;
      color: #e6e8ee; font: 14px/1.5 ui-monospace, Menlo, Consolas, monospace; }
    dialog::backdrop { background: rgb(0 0 0 / 65%); }
    section + section { margin-top: 1.5rem; padding-top: 1.5rem; border-top: 1px solid #3a3e4b; }
    p, pre { margin: 0 0 .6rem; font: inherit; white-space: pre-wrap; overflow-wrap: anywhere; }
    .title { color: #ff8f8f; font-weight: bold; } .file { color: #7cc7ff; } .remedy { color: #9be29b; }
    pre { padding: .8rem; border-radius: 6px; background: #111217; white-space: pre; overflow: auto; }
    button { float: right; border: 1px solid #555a6b; border-radius: 4px; background: none;
      color: inherit; font: inherit; cursor: pointer; }`);

  const add = (parent: ParentNode, tag: string, name = '', text = ''): HTMLElement => {
    const element = Object.assign(document.createElement(tag), {
      className: name,
      textContent: text,
    });
    parent.append(element);
    return element;
  };

  const describe = (dialog: HTMLElement, problem: Diagnostic): void => {
    const { code, module, cause, file, frame, chain, remedy } = problem;
    const section = add(dialog, 'section');
    add(section, 'p', 'title', module ? `${code} in ${module}` : code);
    add(section, 'p', '', cause);
    if (file) add(section, 'p', 'file', file);
    if (frame) add(section, 'pre', '', frame);
    if (chain) add(section, 'p', '', chain.join(' → '));
    add(section, 'p', 'remedy', remedy);
  };

  let overlay: HTMLElement | undefined;
  let shown = '[]';
  const show = (problems: Diagnostic[]): void => {
    if (JSON.stringify(problems) === shown) return;
    shown = JSON.stringify(problems);
    overlay?.remove();
    if (problems.length === 0) return;
    overlay = add(document.documentElement, 'esmx-overlay');
    const root = overlay.attachShadow({ mode: 'open' });
    root.adoptedStyleSheets = [sheet];
    const dialog = add(root, 'dialog') as HTMLDialogElement;
    add(dialog, 'button', '', 'Close').onclick = () => dialog.close();
    for (const problem of problems) describe(dialog, problem);
    dialog.showModal();
  };

  const receive = ({ data }: MessageEvent<string>): void => {
    const state = JSON.parse(data) as DevState;
    const mended = page.problems.length > 0 && state.revision !== page.revision;
    const isStale = mended || state.epoch !== page.epoch;
    if (isStale && state.problems.length === 0) location.reload();
    else show(state.problems.length > 0 ? state.problems : page.problems);
    if (isStale) return;
    Object.assign(globalThis, { __esmxHashes: state.hashes });
    dispatchEvent(new Event('esmx:hashes'));
  };

  // Browsers allow six connections to a host, so tabs in the background let theirs go.
  let events: EventSource | undefined;
  const connect = (): void => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource(eventsUrl);
    events.onmessage = receive;
  };
  document.addEventListener('visibilitychange', connect);
  connect();
  show(page.problems);
}
