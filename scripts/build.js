import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { buildWeb } from './build-web.js';
import { BUILD_STAMP, root, sourceFingerprint } from './fingerprint.js';
import { generateResolverTypes } from './resolver-types.js';

process.chdir(root);
await generateResolverTypes();
if (!process.argv.includes('--server-only')) {
  rmSync('dist', { recursive: true, force: true });
  await buildWeb();
}
try {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--pretty', 'false'], { stdio: ['ignore', 2, 2] });
} catch {
  process.exit(1);
}
for (const file of readdirSync('src/schema')) {
  if (file.endsWith('.graphql')) cpSync(`src/schema/${file}`, `dist/schema/${file}`);
}
if (!process.argv.includes('--server-only')) writeFileSync(BUILD_STAMP, sourceFingerprint());
