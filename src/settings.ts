import { availableParallelism, homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { UserError } from './errors.ts';
import { DEFAULT_LIMITS, type Limits, limitVariable } from './limits.ts';
import { quote } from './words.ts';

export interface Settings {
  port: number;
  host: string;
  dataDir: string;
  databaseUrl: string | null;
  mirror: string | null;
  urlHosts: string[];
  corsOrigins: string[];
  cacheSeconds: number;
  threads: number;
  logLevel: string;
  limits: Limits;
}

export interface SettingFlags {
  port?: string;
  host?: string;
  dataDir?: string;
}

type Environment = Record<string, string | undefined>;

const LOG_LEVELS = ['silent', 'error', 'warn', 'info', 'debug'];
const URL_HOSTS = [
  'rlbase-data.s3.amazonaws.com',
  'hgdownload.soe.ucsc.edu',
  'hgdownload.gi.ucsc.edu',
  '*.encodeproject.org',
  'encode-public.s3.amazonaws.com',
  '*.ncbi.nlm.nih.gov',
];
const UNITS: Record<string, number> = { '': 1, KB: 1024, MB: 1024 ** 2, GB: 1024 ** 3, TB: 1024 ** 4 };

function wholeNumber(name: string, text: string, min: number, max = Number.MAX_SAFE_INTEGER): number {
  const match = /^(\d+)\s*([KMGT]B)?$/i.exec(text.trim());
  const value = match ? Number(match[1]) * UNITS[match[2]?.toUpperCase() ?? ''] : Number.NaN;
  if (value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new UserError('BAD_SETTING', `${name} must be a whole number ${range}, not ${quote(text)}.`);
}

/** Comma-separated; `none` is the empty list. */
function list(text: string | undefined): string[] | null {
  return text
    ? text
        .split(',')
        .map((item) => item.trim())
        .filter((item) => item !== '' && item !== 'none')
    : null;
}

function origin(text: string): string {
  if (text === '*') return text;
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw new UserError(
    'BAD_SETTING',
    `RLBASE_CORS_ORIGINS has ${quote(text)}. An origin looks like https://example.org, or is *.`,
  );
}

export function readLimits(env: Environment = process.env): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    const text = env[limitVariable(name)];
    if (text) limits[name] = wholeNumber(limitVariable(name), text, 1);
  }
  return limits;
}

function defaultDataDir(env: Environment): string {
  // PostgreSQL refuses to run as root, and other users cannot enter root's home.
  if (process.getuid?.() === 0) return '/var/lib/rlbase';
  return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'rlbase');
}

/** A flag wins over its environment variable; an empty variable counts as unset. */
export function readSettings(flags: SettingFlags = {}, env: Environment = process.env): Settings {
  const logLevel = env.RLBASE_LOG_LEVEL || 'warn';
  if (!LOG_LEVELS.includes(logLevel)) {
    throw new UserError('BAD_SETTING', `RLBASE_LOG_LEVEL is ${quote(logLevel)}. Use ${LOG_LEVELS.join(', ')}.`);
  }
  if (env.DATABASE_URL && !/^postgres(ql)?:\/\//.test(env.DATABASE_URL)) {
    throw new UserError('BAD_SETTING', 'DATABASE_URL must look like postgres://user:password@host:5432/database.');
  }
  return {
    port: wholeNumber('The port', flags.port ?? (env.PORT || '4000'), 0, 65_535),
    host: flags.host ?? (env.RLBASE_HOST || '127.0.0.1'),
    dataDir: resolve(flags.dataDir ?? (env.RLBASE_DATA_DIR || defaultDataDir(env))),
    databaseUrl: env.DATABASE_URL || null,
    mirror: env.RLBASE_MIRROR || null,
    urlHosts: list(env.RLBASE_URL_HOSTS?.toLowerCase()) ?? URL_HOSTS,
    corsOrigins: (list(env.RLBASE_CORS_ORIGINS) ?? []).map(origin),
    cacheSeconds: wholeNumber('RLBASE_CACHE_SECONDS', env.RLBASE_CACHE_SECONDS || '60', 0),
    threads: wholeNumber('RLBASE_THREADS', env.RLBASE_THREADS || `${Math.min(8, availableParallelism())}`, 1, 256),
    logLevel,
    limits: readLimits(env),
  };
}
