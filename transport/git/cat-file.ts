import { limits } from '../../registry/limits.js';
import { Unavailable } from '../../registry/outcome.js';
import { missingObject, tooManyBytes, type RawObjects } from '../raw-objects.js';
import { spawnGit } from './run-git.js';

interface Answer {
  size: number;
  bytes: Buffer;
}

interface Question {
  /** Asked once the size is known. The bytes of an unwanted object are dropped as they come. */
  wants(size: number): boolean;
  resolve(answer: Answer | null): void;
  reject(error: unknown): void;
}

/** One `git cat-file` that answers until it is closed. Null for an object that is not there. */
function startCatFile(gitDir: string, signal: AbortSignal) {
  const child = spawnGit([`--git-dir=${gitDir}`, 'cat-file', '--batch']);
  const questions: Question[] = [];
  let answered = 0;
  let header = '';
  let body: (Answer & { received: number }) | null = null;
  let failure: unknown;

  function answer(value: Answer | null): void {
    questions[answered++]?.resolve(value);
    if (answered === questions.length) questions.length = answered = 0;
  }

  /** Takes what it can of a chunk, and gives the rest. */
  function consume(chunk: Buffer): Buffer {
    if (body) {
      // A line end follows the object.
      const taken = Math.min(chunk.length, body.size + 1 - body.received);
      if (body.received < body.bytes.length) chunk.copy(body.bytes, body.received, 0, taken);
      body.received += taken;
      if (body.received > body.size) {
        answer(body);
        body = null;
      }
      return chunk.subarray(taken);
    }
    const end = chunk.indexOf('\n');
    header += chunk.toString('latin1', 0, end === -1 ? chunk.length : end);
    if (end === -1) return Buffer.alloc(0);
    const size = Number(header.split(' ')[2]);
    header = '';
    if (Number.isNaN(size)) answer(null);
    else {
      const bytes = Buffer.allocUnsafe(questions[answered]?.wants(size) ? size : 0);
      body = { size, bytes, received: 0 };
    }
    return chunk.subarray(end + 1);
  }

  function close(reason: unknown = new Unavailable('git stopped while it was reading objects')) {
    failure ??= reason;
    for (const question of questions.splice(answered)) question.reject(failure);
    signal.removeEventListener('abort', abort);
    child.kill('SIGKILL');
  }
  const abort = () => close(signal.reason);
  signal.addEventListener('abort', abort);
  child.on('error', close).on('close', () => close());
  child.stderr.resume();
  child.stdin.on('error', () => undefined);
  child.stdout.on('data', (chunk: Buffer) => {
    while (chunk.length > 0) chunk = consume(chunk);
  });

  async function ask(ids: string[], wants: Question['wants']): Promise<Answer[]> {
    signal.throwIfAborted();
    if (failure) throw failure as Error;
    child.stdin.write(ids.map((id) => `${id}\n`).join(''));
    const answers = await Promise.all(
      ids.map(
        () =>
          new Promise<Answer | null>((resolve, reject) => {
            questions.push({ wants, resolve, reject });
          }),
      ),
    );
    return answers.map((one, at) => {
      if (!one) throw missingObject(ids[at] ?? '');
      return one;
    });
  }
  return { ask, close };
}

/** A git folder's objects through one process that stays, for work that reads many, a few at a time. */
export function openRawObjects(
  gitDir: string,
  signal: AbortSignal,
): RawObjects & { close(): void } {
  const git = startCatFile(gitDir, signal);
  const sizes = new Map<string, number>();
  async function ask(ids: string[], wants: Question['wants']): Promise<Answer[]> {
    const answers = ids.length > 0 ? await git.ask(ids, wants) : [];
    answers.forEach(({ size }, at) => sizes.set(ids[at] ?? '', size));
    return answers;
  }
  return {
    async read(ids, maxBytes = limits.archiveBytes) {
      let total = 0;
      const answers = await ask(ids, (size) => (total += size) <= maxBytes);
      if (total > maxBytes) throw tooManyBytes(maxBytes);
      return answers.map(({ bytes }) => bytes);
    },
    async sizes(ids) {
      const unknown = ids.filter((id) => !sizes.has(id));
      await ask(unknown, () => false);
      return ids.map((id) => sizes.get(id) ?? 0);
    },
    close: () => git.close(),
  };
}
