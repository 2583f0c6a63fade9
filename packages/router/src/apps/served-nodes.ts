// What the server sent for an app outside its outlet: head tags, and the HTML of portals.

/** A framework that takes an element over keeps its bookkeeping on it, and removes it by itself. */
export const isTakenOver = (el: Element): boolean => Object.keys(el).length > 0;

/** Removes what was sent for a view and for the widgets in it, whose ids begin with its own. */
export function removeServedNodes(id: string): void {
  for (const el of document.querySelectorAll(`[data-esmx-of^="${id}"]`)) {
    if (!isTakenOver(el)) el.remove();
  }
}

/** Moves a view's next portal to its target, and gives the first node. */
export function openPortal(id: string, target: string): Node | undefined {
  const holder = document.querySelector<HTMLTemplateElement>(
    `[data-esmx-of="${id}"][data-esmx-portal="${CSS.escape(target)}"]`,
  );
  if (!holder) return undefined;
  const nodes = [...(holder.content ?? holder).childNodes];
  holder.remove();
  document.querySelector(target)?.append(...nodes);
  return nodes[0];
}
