import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
export const BROWSER =
  process.env.RLBASE_TEST_BROWSER ?? ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath).find(existsSync);
if (!BROWSER && process.env.CI) throw new Error('The browser tests must run in CI, but there is no Chromium on PATH.');

/** A new page for each test, which fails if it logs an error or asks any other server for anything. */
export function usePage(app) {
  const state = { page: null, problems: [] };
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: BROWSER, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());
  beforeEach(async () => {
    state.problems = [];
    const context = await browser.newContext({ baseURL: app.url });
    context.setDefaultTimeout(20_000);
    context.on('console', (message) => message.type() === 'error' && state.problems.push(message.text()));
    context.on('weberror', (error) => state.problems.push(error.error().message));
    context.on('dialog', (dialog) => state.problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    await context.route(
      (url) => url.protocol.startsWith('http') && url.origin !== app.url,
      (route) => state.problems.push(`request: ${route.request().url()}`) && route.abort(),
    );
    state.page = await context.newPage();
  });
  afterEach(async () => {
    await state.page.context().close();
    expect(state.problems).toEqual([]);
  });
  return state;
}
