import type { Page } from 'playwright-core';

const BOX = 'input[type=search]';
/** A quick typist. */
const BETWEEN_KEYS_MS = 100;

/** From a key until its results are in the page, and until the frame that shows them is painted. */
export interface Keystroke {
  readyMs: number;
  shownMs: number;
}

export interface TypingResult {
  /** From the first key to the first results, which wait for the download and the indexing. */
  firstSearchMs: number;
  /** Each later key. */
  keystrokes: Keystroke[];
  /** Tasks that held the main thread for 50 ms or more. */
  longTasksMs: number[];
}

/** Runs in the page, so it can use nothing from outside itself. */
function installProbe() {
  const longTasksMs: number[] = [];
  new PerformanceObserver((list) => {
    longTasksMs.push(...list.getEntries().map((entry) => entry.duration));
  }).observe({ type: 'longtask' });

  let pressedAt: number | undefined;
  let readyAt = 0;
  let shownAt: Promise<number> | undefined;
  let onShown: ((at: number) => void) | undefined;
  addEventListener('keydown', (event) => {
    pressedAt ??= event.timeStamp;
    shownAt = new Promise((resolve) => (onShown = resolve));
  });
  // The results are marked busy from a key until they answer to the whole of what was typed.
  new MutationObserver(() => {
    if (document.querySelector('[aria-busy=true]')) return;
    readyAt = performance.now();
    const resolve = onShown;
    // A task queued from an animation frame runs once that frame is painted.
    requestAnimationFrame(() => setTimeout(() => resolve?.(performance.now())));
  }).observe(document.body, { subtree: true, attributeFilter: ['aria-busy'] });

  return {
    longTasksMs,
    /** From the first key since the last call, until the results of the last key are shown. */
    async latency(): Promise<Keystroke> {
      const never = new Promise<undefined>((resolve) => setTimeout(resolve, 60_000));
      const end = await Promise.race([shownAt, never]);
      if (end === undefined || pressedAt === undefined) throw new Error('Search gave no answer.');
      const keystroke = { readyMs: readyAt - pressedAt, shownMs: end - pressedAt };
      pressedAt = undefined;
      return keystroke;
    },
  };
}

/** Types each query into the catalogue's search box. Each must find something. */
export async function typeQueries(
  page: Page,
  [first = '', ...later]: string[],
): Promise<TypingResult> {
  // The first locator loads Playwright's own script into the page, which is a long task itself.
  await page.locator(BOX).waitFor();
  const probe = await page.evaluateHandle(installProbe);
  const latency = () => probe.evaluate((inPage) => inPage.latency());
  const checkFound = async (query: string) => {
    if ((await page.locator('[aria-busy=false] .card').count()) === 0) {
      throw new Error(`Searching for "${query}" showed no packages.`);
    }
  };

  await page.locator(BOX).pressSequentially(first, { delay: BETWEEN_KEYS_MS });
  const { shownMs: firstSearchMs } = await latency();
  await checkFound(first);

  const keystrokes = [];
  for (const query of later) {
    await page.locator(BOX).selectText();
    for (const key of query) {
      await page.waitForTimeout(BETWEEN_KEYS_MS);
      await page.keyboard.press(key);
      keystrokes.push(await latency());
    }
    await checkFound(query);
  }
  const longTasksMs = await probe.evaluate((inPage) => inPage.longTasksMs);
  return { firstSearchMs, keystrokes, longTasksMs };
}
