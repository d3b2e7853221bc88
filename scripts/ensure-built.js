// Lets `npm start` and `npm test` work on a fresh clone, and costs a few milliseconds afterwards.
import { execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD_STAMP, readStamp, root, sourceFingerprint } from './fingerprint.js';

const run = (command) => execSync(command, { cwd: root, stdio: ['ignore', 2, 2] });
const modified = (path) => (existsSync(join(root, path)) ? statSync(join(root, path)).mtimeMs : 0);

// npm writes its hidden lock file last, so it marks an installation that finished. The slack covers `npm install`,
// which saves both files at about the same time.
if (modified('node_modules/.package-lock.json') + 2000 < modified('package-lock.json')) {
  console.error('Installing dependencies…');
  run('npm ci --include=dev --include=optional --ignore-scripts --no-audit --no-fund');
}
if (readStamp(BUILD_STAMP) !== sourceFingerprint()) {
  console.error('Building…');
  run('node scripts/build.js');
}
