import { spawn } from 'node:child_process';
import { codeOf, TagshelfError } from '../../registry/errors.js';
import { Unavailable } from '../../registry/outcome.js';
import { withoutCredentials } from '../../registry/urls.js';

export interface GitOptions {
  cwd?: string;
  input?: string;
  /** `KEY=VALUE` settings. They travel in the environment, so they may hold a secret. */
  settings?: string[];
  env?: Record<string, string>;
  timeoutMs?: number;
  maxBytes?: number;
  signal?: AbortSignal;
}

/** Git ran and refused. */
export class GitError extends Unavailable {
  override name = 'GitError';

  constructor(
    readonly stderr: string,
    readonly exitCode: number | null,
  ) {
    const lines = stderr.split(/[\r\n]+/).filter(Boolean);
    const cause = lines.find((line) => /^(fatal|error):/.test(line)) ?? lines.at(-1) ?? 'it failed';
    super(`git: ${cause.replace(/^(fatal|error): /, '')}`);
  }

  get wantsLogin(): boolean {
    return /could not read (Username|Password)|Authentication failed|error: 401/i.test(this.stderr);
  }

  /** GitHub limits anonymous fetches: https://github.com/cli/cli/issues/14329 */
  get isThrottled(): boolean {
    return /temporarily limiting|(error:|HTTP) 429/i.test(this.stderr);
  }
}

export class GitTimeout extends Unavailable {
  override name = 'GitTimeout';
}

// Git needs no token. Inside a git hook, the other variables would point at the wrong repository.
const WITHHELD =
  /^(GITHUB_TOKEN|GH_TOKEN|GIT_(DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|COMMON_DIR|NAMESPACE))$/;

function environment({ settings = [], env }: GitOptions): NodeJS.ProcessEnv {
  // eslint-disable-next-line no-restricted-properties -- handed on, for PATH, proxies and certificates
  const inherited = Object.entries(process.env).filter(([key]) => !WITHHELD.test(key));
  const result: NodeJS.ProcessEnv = {
    GIT_SSH_COMMAND: 'ssh -o BatchMode=yes',
    ...Object.fromEntries(inherited),
    GIT_TERMINAL_PROMPT: '0',
    GIT_ASKPASS: '',
    GCM_INTERACTIVE: 'never',
    GIT_NO_REPLACE_OBJECTS: '1',
    LC_ALL: 'C',
    ...env,
  };
  let position = Number(result.GIT_CONFIG_COUNT ?? 0);
  for (const setting of [
    'protocol.ext.allow=never',
    'gc.auto=0',
    'maintenance.auto=false',
    ...settings,
  ]) {
    const [key, ...value] = setting.split('=');
    result[`GIT_CONFIG_KEY_${position}`] = key;
    result[`GIT_CONFIG_VALUE_${position++}`] = value.join('=');
  }
  return { ...result, GIT_CONFIG_COUNT: String(position) };
}

/** Runs git to its end and gives its output. It never prompts. */
export function runGit(args: string[], options: GitOptions = {}): Promise<Buffer> {
  const { cwd, signal, timeoutMs, maxBytes = 256 * 1024 * 1024 } = options;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    // Its own process group lets a timeout end git's transport helpers too.
    const detached = process.platform !== 'win32';
    const child = spawn('git', args, { cwd, env: environment(options), detached });
    const output: Buffer[] = [];
    let size = 0;
    let stderr = '';
    let stoppedBy: Error | undefined;

    const stop = (reason: Error) => {
      stoppedBy ??= reason;
      try {
        if (child.pid) process.kill(detached ? -child.pid : child.pid, 'SIGKILL');
      } catch {
        // It has ended already.
      }
    };
    const abort = () => stop(signal?.reason as Error);
    const late = () => stop(new GitTimeout(`git had no answer in ${(timeoutMs ?? 0) / 1000} s`));
    const timer = timeoutMs === undefined ? undefined : setTimeout(late, timeoutMs);
    signal?.addEventListener('abort', abort);

    child.stdout.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > maxBytes) stop(new Unavailable(`git gave more than ${maxBytes} bytes`));
      else output.push(chunk);
    });
    child.stderr.on('data', (chunk: Buffer) => {
      stderr = (stderr + chunk.toString()).slice(-8192);
      // The timeout is for silence: a large fetch that reports progress may take longer.
      timer?.refresh();
    });
    child.on('error', (error) => {
      stoppedBy ??=
        codeOf(error) === 'ENOENT'
          ? new TagshelfError('git could not be started. Install git and put it on the PATH.')
          : error;
    });
    child.on('close', (exitCode) => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      if (stoppedBy) reject(stoppedBy);
      else if (exitCode === 0) resolve(Buffer.concat(output));
      else reject(new GitError(withoutCredentials(stderr), exitCode));
    });
    // Git may exit before it has read its input; its exit code says why.
    child.stdin.on('error', () => undefined);
    child.stdin.end(options.input);
  });
}
