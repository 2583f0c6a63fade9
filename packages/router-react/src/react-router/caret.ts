/**
 * For a field whose value comes from the URL. React puts its old text back while the hub decides on
 * the move, which sends the caret to the end. The result returns it, once the typed text is there.
 */
export function noteCaret(): () => void {
  const field = globalThis.document?.activeElement as HTMLInputElement | null | undefined;
  const at = field?.selectionEnd;
  if (!field || typeof at !== 'number') return () => {};
  const typed = field.value;
  return () => {
    if (field.value === typed && field.selectionStart === typed.length) {
      field.setSelectionRange(at, at);
    }
  };
}
