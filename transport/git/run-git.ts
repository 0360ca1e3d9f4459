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

  get isNotFound(): boolean {
    return /^fatal: repository '.*' not found$/m.test(this.stderr);
  }

  /** GitHub limits anonymous fetches: https://github.com/cli/cli/issues/14329 */
  get isThrottled(): boolean {
    return /temporarily limiting|(error:|HTTP) 429/i.test(this.stderr);
  }
}

export class GitTimeout extends Unavailable {
  override name = 'GitTimeout';
}

/** Among the settings, this hides the user's configuration and credentials from git. */
export const ISOLATED = 'tagshelf.isolated=true';

// The token is not git's to see. Inside a git hook, the others would point at the wrong repository.
const WITHHELD_VARIABLES =
  /^(GITHUB_TOKEN|GH_TOKEN|GIT_(DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|COMMON_DIR|NAMESPACE))$/;
const USER_VARIABLES = /^(GIT_(CONFIG.*|SSL_(CERT|KEY).*|ALLOW_PROTOCOL)|NETRC)$/;
// The home folder holds .netrc, and a repository around the working folder has settings too.
const NO_USER_FILES = {
  GIT_CONFIG_NOSYSTEM: '1',
  ...Object.fromEntries(
    ['HOME', 'XDG_CONFIG_HOME', 'GIT_CONFIG_GLOBAL', 'GIT_DIR'].map((name) => [name, '/dev/null']),
  ),
};
// Ssh asks a program instead of the terminal, and that one fails. See ENVIRONMENT in ssh(1).
const NO_PROMPTS = {
  GIT_TERMINAL_PROMPT: '0',
  GIT_ASKPASS: '',
  GCM_INTERACTIVE: 'never',
  SSH_ASKPASS: 'false',
  SSH_ASKPASS_REQUIRE: 'force',
};

function environment({ settings = [], env }: GitOptions): NodeJS.ProcessEnv {
  const isIsolated = settings.includes(ISOLATED);
  // eslint-disable-next-line no-restricted-properties -- handed on, for the user's own git set-up
  const user = process.env;
  const inherited = Object.entries(user).filter(
    ([name]) => !WITHHELD_VARIABLES.test(name) && !(isIsolated && USER_VARIABLES.test(name)),
  );
  const result: NodeJS.ProcessEnv = {
    // Git reads this one in lower case only.
    http_proxy: user.HTTP_PROXY,
    ...Object.fromEntries(inherited),
    ...(isIsolated && NO_USER_FILES),
    ...NO_PROMPTS,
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

/** Starts a git that needs no network, for the caller to talk to and to end. */
export const spawnGit = (args: string[]) => spawn('git', args, { env: environment({}) });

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
