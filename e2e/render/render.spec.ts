import { channel } from './channel.ts';
import { clientOnly } from './client-only.ts';
import { frameworks } from './frameworks.ts';
import { test } from './site.ts';

// One file, so that one worker builds the site.
test.describe('the channel from an app to its page', () => channel());
test.describe('each framework as its manual says', () => frameworks());
test.describe('ssr: false', () => clientOnly());
