import { existsSync } from 'node:fs';
import { basename, isAbsolute, relative, resolve, sep } from 'node:path';
import { namedByUrl } from '../../registry/archive-name.js';
import { UsageError } from '../../registry/errors.js';
import { isSafeName } from '../../registry/names.js';
import { isArchiveUrl } from '../../registry/source-notation.js';
import { repositoryName } from '../../registry/urls.js';
import { readLinkedFolder } from '../read-folder.js';
import type { Session } from '../session.js';
import type { Catalogue } from '../sources/catalogue.js';
import { isLocalPath, parseSpec, parseWish, type Wish } from '../spec.js';

const isInside = (folder: string, path: string) => !/^\.\.([/\\]|$)/.test(relative(folder, path));

/** A path as typed, made to start from the project, where `tagshelf.json` will hold it. */
function fromProject(session: Session, wish: Wish): Wish {
  if (!isLocalPath(wish.text)) return wish;
  const place = resolve(session.cwd, wish.text);
  if (place === session.project) {
    throw new UsageError('that is the project itself. Run "tagshelf install" for what it needs.');
  }
  if (isInside(session.packagesFolder, place)) {
    throw new UsageError(`${wish.text} is among the installed packages. Move it out to use it.`);
  }
  const path = relative(session.project, place).replaceAll(sep, '/');
  return parseWish(isAbsolute(wish.text) ? place : /^\.\.(\/|$)/.test(path) ? path : `./${path}`);
}

/** A fork or checkout of a listed package takes that package's name, and so its place. */
async function nameOf(session: Session, wish: Wish, catalogue: Catalogue): Promise<string> {
  const names: string[] = [];
  if (wish.kind === 'folder') {
    const folderName = basename(resolve(session.project, wish.path));
    const { reading } = await readLinkedFolder(session, folderName, wish.path);
    names.push(reading.contents.declaredName ?? '', folderName);
  } else if (wish.kind !== 'listed') {
    names.push(wish.kind === 'git' ? repositoryName(wish.url) : namedByUrl(wish.url).name);
  }
  const listed = names.map((name) => catalogue.providerOfName(name) ?? '');
  const name = [...listed, ...names].map((one) => one.toLowerCase()).find(isSafeName);
  if (name) return name;
  const withHash = wish.kind === 'git' ? wish.text.replace(/@([^/@:]+)$/, '#$1') : wish.text;
  if (withHash !== wish.text) throw new UsageError(`after a URL, a version takes "#": ${withHash}`);
  throw new UsageError(`${wish.text} gives no usable package name. Write NAME@${wish.text}.`);
}

/** The arguments of `install` as entries of `tagshelf.json`. */
export async function nameSpecs(
  session: Session,
  specs: string[],
  catalogue: () => Promise<Catalogue>,
): Promise<Map<string, Wish>> {
  const wishes = new Map<string, Wish>();
  for (const spec of specs) {
    const isFile = isArchiveUrl(spec) && existsSync(resolve(session.cwd, spec));
    const parsed = parseSpec(isFile && !isLocalPath(spec) ? `./${spec}` : spec);
    const wish = fromProject(session, parsed.wish);
    const name = parsed.name ?? (await nameOf(session, wish, await catalogue()));
    if ((wishes.get(name) ?? wish).text !== wish.text) {
      throw new UsageError(`${name} is asked for twice. A project holds one version of a package.`);
    }
    wishes.set(name, wish);
  }
  return wishes;
}
