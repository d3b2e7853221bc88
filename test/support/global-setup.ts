import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import postgres from 'postgres';
import { leaseEmbeddedPostgres } from '../../src/db/embedded/lease.ts';
import { rlbase } from './command.ts';

/** One PostgreSQL for the run, with template databases that each test file copies. */
export default async function setup({ provide }) {
  const root = mkdtempSync(join(tmpdir(), 'rlbase-test-'));
  chmodSync(root, 0o711);
  const lease = await leaseEmbeddedPostgres(join(root, 'cluster'));
  const admin = postgres(lease.url);
  const fill = async (database, args, env = {}) => {
    const DATABASE_URL = lease.url.replace(/postgres$/, database);
    const { status, stderr } = await rlbase(args, { DATABASE_URL, RLBASE_DATA_DIR: join(root, 'template'), ...env });
    if (status !== 0) throw new Error(stderr);
  };
  await admin`create database demo`;
  await fill('demo', ['analyze', join(root, 'template/examples/demo-good.broadPeak'), '--genome', 'demo1']);
  if (process.env.RLBASE_TEST_DATA) {
    await admin`create database catalog template demo`;
    await fill('catalog', ['import'], { RLBASE_MIRROR: resolve(process.env.RLBASE_TEST_DATA, 'mirror') });
  }
  await admin.end();
  provide('workspace', { root, url: lease.url });
  return async () => {
    await lease.release();
    rmSync(root, { recursive: true, force: true });
  };
}
