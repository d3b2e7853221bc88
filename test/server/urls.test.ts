import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { useApp } from '../support/app.ts';
import { serveBytes } from '../support/file-host.ts';
import { httpStub } from '../support/http-stub.ts';

// Every https host is mirrored to this loopback server, so a fault in the guard would show here and reach nothing else.
let version = '"1"';
const host = await httpStub((request, response) => {
  const [, , route, target] = request.url.split('/');
  const bigWig = readFileSync(app.example('demo-good.bw'));
  if (route === 'redirect') response.writeHead(302, { location: decodeURIComponent(target) }).end();
  else if (route === 'loop') response.writeHead(302, { location: '/loop' }).end();
  else if (route === 'stall') response.writeHead(200).write('chr1');
  else if (route === 'huge') response.writeHead(200, { 'content-length': 1e9 }).write('chr1');
  else if (route === 'no-ranges.bw') response.end(bigWig);
  else
    serveBytes(
      request,
      response,
      { 'a.bw': bigWig, 'cut.bw': bigWig.subarray(0, 200_000), 'a.bed': Buffer.from('chr1 5 900\n') }[route],
      version,
    );
});
afterAll(host.close);
const app = useApp('demo', {
  RLBASE_MIRROR: host.url,
  RLBASE_URL_HOSTS: 'data.test,*.files.test',
  RLBASE_MAX_URL_SECONDS: '3',
  RLBASE_MAX_URL_BYTES: '5MB',
});

const fromUrl = (url) => app.upload({ genome: 'demo1', peaks: { url } }, 'peakCount');
const withCoverage = (coverage, fields) =>
  app.upload({ genome: 'demo1', peaks: { text: 'chr1 5 900' }, coverage }, fields);
const redirect = (target) => `https://data.test/redirect/${encodeURIComponent(target)}`;

test('a bigWig read by ranges, or fetched whole from a host without them, gives the uploaded file’s results', async () => {
  const fields = 'noise { index } correlation { samples(first: 3) { r } }';
  const expected = await withCoverage(await app.sendFile(app.example('demo-good.bw')), fields);
  expect(await withCoverage({ url: 'https://data.test/a.bw' }, fields)).toEqual(expected);
  expect(host.requests.filter(({ range }) => !range)).toEqual([]);
  expect(await withCoverage({ url: 'https://data.test/no-ranges.bw' }, fields)).toEqual(expected);
});

test('a redirect within the allowed hosts is followed', async () => {
  expect(await fromUrl(redirect('https://eu.files.test/a.bed'))).toEqual({ peakCount: 1 });
});

test.each([
  ['https://other.test/a.bed', /not on an allowed host \(RLBASE_URL_HOSTS: data.test, \*.files.test\)/],
  ['https://data.test.other.test/a.bed', /not on an allowed host/],
  ['https://otherfiles.test/a.bed', /not on an allowed host/],
  ['https://data.test:8443/a.bed', /not on an allowed host/],
  ['https://data.test@other.test/a.bed', /user name or password/],
  [`${host.url}/other.test/a.bed`, /is not https/],
  ['file:///a.bed', /is not https/],
  ['a.bed', /not a valid address/],
])('%s is refused, directly and after a redirect, without a request to it', async (url, message) => {
  host.requests.length = 0;
  const refusal = { code: 'URL_NOT_ALLOWED', message: expect.stringMatching(message) };
  await expect(fromUrl(url)).rejects.toMatchObject(refusal);
  if (url.includes(':')) await expect(withCoverage({ url: redirect(url) })).rejects.toMatchObject(refusal);
  expect(host.requests.filter((request) => !request.url.startsWith('/data.test/redirect/'))).toEqual([]);
});

test.each([
  ['loop', 'DOWNLOAD_FAILED', /more than 5 redirects/],
  ['absent', 'NOT_FOUND', /the host answered 404/],
  ['stall', 'TIMEOUT', /limit of 3 seconds \(RLBASE_MAX_URL_SECONDS\)/],
  ['huge', 'LIMIT_EXCEEDED', /is 1,000,000,000, over the limit of 5,242,880 \(RLBASE_MAX_URL_BYTES\)/],
])('a host’s %s ends in a clear error', async (route, code, message) => {
  await expect(fromUrl(`https://data.test/${route}`)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('a truncated remote bigWig is refused when it is given, and one that changes later is not read', async () => {
  await expect(withCoverage({ url: 'https://data.test/cut.bw' })).rejects.toThrow(
    /^Coverage: The bigWig is damaged or cut short/,
  );
  const { id } = await withCoverage({ url: 'https://eu.files.test/a.bw' });
  version = '"2"';
  await expect(app.select(id, 'noise { index }')).rejects.toThrow(/has changed since it was given/);
});
