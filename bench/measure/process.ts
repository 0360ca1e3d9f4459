import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

export interface TimedProcess {
  /** From the start of the process to its end. */
  ms: number;
  code: number;
  stdout: string;
}

export interface ProcessOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** The exit codes that are no failure. */
  codes?: number[];
}

/** Runs a program with none of the caller's tokens, proxies or settings. */
export async function runTimed(
  program: string,
  args: string[],
  { cwd, env, codes = [0] }: ProcessOptions = {},
): Promise<TimedProcess> {
  const start = performance.now();
  const child = spawn(program, args, {
    cwd,
    env: { PATH: process.env.PATH, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [stdout, stderr] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  const ms = performance.now() - start;
  const code = child.exitCode;
  if (code !== null && codes.includes(code)) return { ms, code, stdout };
  const lines = (stderr.trim() || stdout.trim()).split('\n');
  const cause = lines.find((line) => line.includes('FATAL ERROR')) ?? lines.slice(-3).join(' ');
  throw new Error(`${program} ended with ${child.signalCode ?? `code ${code ?? ''}`}: ${cause}`);
}

/** Measures several times in a row, and gives the run with the median time. */
export async function medianRun<T extends { ms: number }>(
  measure: () => Promise<T>,
  repeats = 5,
): Promise<T> {
  const first = await measure();
  const runs = [first];
  while (runs.length < repeats) runs.push(await measure());
  return runs.sort((a, b) => a.ms - b.ms)[repeats >> 1] ?? first;
}
