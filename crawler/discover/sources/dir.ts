import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { codeOf, messageOf, UsageError } from '../../../registry/errors.js';
import { Unavailable } from '../../../registry/outcome.js';
import { gitDirOf } from '../../../transport/index.js';
import type { Source } from '../context.js';
import { packageRemote } from '../git-remote.js';
import { hasPrefix, prefixHint } from '../names.js';

/** The git repositories in a folder, bare or not, whose names start with the prefix. */
export const dir: Source = async ({ id, prefix, location }, context, known) => {
  const folder = resolve(context.cwd, location);
  const names = await readdir(folder).catch((error: unknown) => {
    // A folder that has given packages before is a source that is down, not a typo.
    if (known.length > 0) throw new Unavailable(messageOf(error));
    if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ENOTDIR') throw error;
    throw new UsageError(
      `${id}: there is no folder ${folder}. Name one that holds git repositories.`,
    );
  });
  const knownUrls = new Set(known.map((pkg) => pkg.status !== 'missing' && pkg.repository?.url));
  let incomplete: string | undefined;
  const candidates = names
    .filter((name) => name !== '.git' && hasPrefix(name, prefix))
    .flatMap((name) => {
      const path = join(folder, name);
      const remote = context.git.local(path);
      const repository = { url: pathToFileURL(path).href, id: null };
      if (!remote && knownUrls.has(repository.url))
        incomplete = `${path} cannot be read as a git repository`;
      if (!remote) return [];
      const packageName = name.replace(/\.git$/, '').slice(prefix.length);
      return {
        name: packageName,
        repository,
        archived: false,
        about: {},
        remote: packageRemote(remote),
      };
    });
  const repositories = names.filter((name) => name !== '.git' && gitDirOf(join(folder, name)));
  if (repositories.length === 0 && known.length === 0 && gitDirOf(folder)) {
    throw new UsageError(
      `${id}: ${folder} is itself a repository. Write git:${location} for it alone, or name the folder that holds it.`,
    );
  }
  return { candidates, incomplete, hint: prefixHint(prefix, repositories) };
};
