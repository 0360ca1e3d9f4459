// Finds and starts the outside programs that the benchmark and the tests use.
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

const onPath = (name: string) =>
  (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

/** The path of a program on PATH. For `chromium`, `CHROME_PATH` comes first and Chrome will do. */
export function findProgram(name: string): string | undefined {
  if (name !== 'chromium') return onPath(name).find(isExecutable);
  return process.env.CHROME_PATH || [...BROWSERS.flatMap(onPath), MAC_CHROME].find(isExecutable);
}

/** A headless browser that can reach nothing but loopback. */
export async function launchBrowser(): Promise<Browser> {
  const executablePath = findProgram('chromium');
  if (!executablePath)
    throw new Error('No browser was found. Install Chromium, or set CHROME_PATH.');
  const { chromium } = await import('playwright-core');
  const loopbackOnly = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', loopbackOnly],
  });
}
