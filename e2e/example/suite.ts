import { navigation } from './navigation.ts';
import { firstViews } from './pages.ts';
import { server } from './server.ts';
import { sharing } from './sharing.ts';
import { shop } from './shop.ts';
import { serveExample } from './site.ts';

/** What must hold under `esmx start` and `esmx dev` alike. */
export function exampleSuite(command) {
  serveExample(command);
  firstViews();
  navigation();
  sharing(command);
  shop();
  server();
}
