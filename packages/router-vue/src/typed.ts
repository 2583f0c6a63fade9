import type { defineComponent as original } from 'vue';

/** Vue's own gives options back as they are too. This one the minifier can see through. */
export const defineComponent = ((options: object) => options) as typeof original;
