import { parity } from './parity.ts';
import { test } from './site.ts';
import { styles } from './styles.ts';
import { underHub } from './under-hub.ts';

// One file, so that one worker builds the site.
test.describe('an app alone and as a remote', () => parity());
test.describe("under the hub's router", () => underHub());
test.describe('isolateStyles', () => styles());
