// npm run bench [-- NAME…]. Each benchmark starts its own server on a new data directory.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { missedTargets } from './support/measure.js';
import { removeScratch } from './support/server.js';

const all = readdirSync(new URL('.', import.meta.url))
  .filter((name) => name.endsWith('.bench.js'))
  .map((name) => name.replace('.bench.js', ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.filter((name) => !all.includes(name));
if (unknown.length > 0) throw new Error(`No benchmark named ${unknown}. There are: ${all.join(', ')}`);

console.log(`${cpus().length} cores, ${cpus()[0].model}, Node ${process.version}`);
try {
  for (const name of chosen) {
    console.log(`\n${name}`);
    await (await import(`./${name}.bench.js`)).default();
  }
} finally {
  await removeScratch();
}
console.log(
  missedTargets.length > 0 ? `\nMissed: ${missedTargets.join('; ')}` : '\nEvery target that was measured is met.',
);
process.exitCode = missedTargets.length > 0 ? 1 : 0;
