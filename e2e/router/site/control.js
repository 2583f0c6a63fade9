// What tests use to hold things up and break them, on the server and in the browser.
export const control = { gates: new Map(), broken: new Set(), loads: [], aborted: [], errors: [] };

/** Resolves at once, unless a test has closed the gate of that name. */
export const gate = (name) => control.gates.get(name)?.promise ?? Promise.resolve();

control.close = (name) => {
  const entry = {};
  entry.promise = new Promise((resolve, reject) => Object.assign(entry, { resolve, reject }));
  control.gates.set(name, entry);
};
control.open = (name) => {
  control.gates.get(name)?.resolve();
  control.gates.delete(name);
};

export function failIfBroken(name) {
  if (control.broken.has(name)) throw new Error(`secret ${name}`);
}
