/** Screen readers announce a loaded page, but not one that a script has swapped in. */
export function createAnnouncer(signal: AbortSignal): (text?: string) => void {
  const region = document.createElement('div');
  region.ariaLive = 'assertive';
  region.ariaAtomic = 'true';
  region.style.cssText =
    'position:fixed;top:0;width:1px;height:1px;overflow:hidden;white-space:nowrap;clip-path:inset(50%)';
  signal.addEventListener('abort', () => region.remove());
  // A region has to be in the document before it changes, so the first call brings no text.
  return (text) => {
    if (!region.isConnected) document.body.append(region);
    if (text) region.textContent = text;
  };
}
