import { report, seconds } from './support/measure.js';
import { catalogMirror, rlbase, serve } from './support/server.js';

export default async function run() {
  let server;
  const start = async () => {
    server = await serve('start');
  };
  report('First start, with a new database and the demo', await seconds(start), 's', { under: 20 });
  await server.stop();
  const later = await seconds(start);
  await server.stop();
  report('A later start', later, 's', { under: 3 });
  const mirror = catalogMirror();
  if (mirror)
    report('rlbase import, from a local mirror', await seconds(() => rlbase('start', ['import'], mirror)), 's', {
      under: 60,
    });
}
