// To prepare `npm install --global GIT-URL`, npm runs a second install in a temporary clone. That
// one is global too, by mistake: it replaces the folder that the first is filling with a link to
// the clone, which is then deleted. Left alone, the result is a command that leads nowhere.
import { existsSync, lstatSync, mkdirSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { join, sep } from 'node:path';

/** Puts a folder back in place of that link, and gives its path; null in any other install. */
export function undoGlobalLink(name) {
  const { npm_config_cache: cache, npm_config_global_prefix: prefix } = process.env;
  if (!cache || !prefix || !existsSync(cache)) return null;
  // npm clones into its cache. A link to any other folder, as from `npm install --global .`, is meant.
  if (!realpathSync('.').startsWith(realpathSync(cache) + sep)) return null;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  const isLink = existsSync(folder) && lstatSync(folder).isSymbolicLink();
  if (!isLink || realpathSync(folder) !== realpathSync('.')) return null;
  unlinkSync(folder);
  mkdirSync(folder, { recursive: true });
  // Half-written dependencies have come through the link.
  rmSync('node_modules', { recursive: true, force: true, maxRetries: 10 });
  return folder;
}
