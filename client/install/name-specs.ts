import { existsSync } from 'node:fs';
import { basename, isAbsolute, relative, resolve, sep } from 'node:path';
import { namedByUrl } from '../../registry/archive-name.js';
import { UsageError } from '../../registry/errors.js';
import { isSafeName } from '../../registry/names.js';
import { isArchiveUrl } from '../../registry/source-notation.js';
import { repositoryName } from '../../registry/urls.js';
import { readLinkedFolder } from '../read-folder.js';
import type { Session } from '../session.js';
import type { MergedIndex } from '../sources/merged-index.js';
import { isLocalPath, parseSpec, parseDependencySpec, type DependencySpec } from '../spec.js';
import type { Project } from './project.js';

const isInside = (folder: string, path: string) => !/^\.\.([/\\]|$)/.test(relative(folder, path));

/** A path as typed, made to start from the project, where `tagshelf.json` will hold it. */
function fromProject(session: Session, spec: DependencySpec): DependencySpec {
  if (!isLocalPath(spec.text)) return spec;
  const place = resolve(session.cwd, spec.text);
  if (place === session.project) {
    throw new UsageError('that is the project itself. Run "tagshelf install" for what it needs.');
  }
  if (isInside(session.packagesFolder, place)) {
    throw new UsageError(`${spec.text} is among the installed packages. Move it out to use it.`);
  }
  const path = relative(session.project, place).replaceAll(sep, '/');
  return parseDependencySpec(
    isAbsolute(spec.text) ? place : /^\.\.(\/|$)/.test(path) ? path : `./${path}`,
  );
}

/** A fork or checkout of a listed package takes that package's name, and so its place. */
async function nameOf(session: Session, spec: DependencySpec, index: MergedIndex): Promise<string> {
  const names: string[] = [];
  if (spec.kind === 'folder') {
    const folderName = basename(resolve(session.project, spec.path));
    const { reading } = await readLinkedFolder(session, folderName, spec.path);
    names.push(reading.contents.declaredName ?? '', folderName);
  } else if (spec.kind !== 'listed') {
    names.push(spec.kind === 'git' ? repositoryName(spec.url) : namedByUrl(spec.url).name);
  }
  const listed = names.map((name) => index.providerOfName(name) ?? '');
  const name = [...listed, ...names].map((one) => one.toLowerCase()).find(isSafeName);
  if (name) return name;
  const withHash = spec.kind === 'git' ? spec.text.replace(/@([^/@:]+)$/, '#$1') : spec.text;
  if (withHash !== spec.text) throw new UsageError(`after a URL, a version takes "#": ${withHash}`);
  throw new UsageError(`${spec.text} gives no usable package name. Write NAME@${spec.text}.`);
}

/** A name in a manifest stands for its package. A former name stays, for the solve to report. */
async function listedName(name: string, spec: DependencySpec, project: Project): Promise<string> {
  const isKnown = project.settings.specs.has(name) || project.lock?.packages.has(name);
  if (isKnown || (spec.kind !== 'listed' && isSafeName(name))) return name;
  const index = (await project.index()).requireAllSources();
  return index.find(name) ? name : index.get(name).pkg.name;
}

/** The arguments of `install` as entries of `tagshelf.json`. */
export async function nameSpecs(
  session: Session,
  args: string[],
  project: Project,
): Promise<Map<string, DependencySpec>> {
  const exists = (path: string) => existsSync(resolve(session.cwd, path));
  const specs = new Map<string, DependencySpec>();
  for (const argument of args) {
    const isFile = isArchiveUrl(argument) && !isLocalPath(argument) && exists(argument);
    const parsed = parseSpec(isFile ? `./${argument}` : argument, exists);
    const spec = fromProject(session, parsed.spec);
    const name =
      parsed.name === null
        ? await nameOf(session, spec, await project.index())
        : await listedName(parsed.name, spec, project);
    if ((specs.get(name) ?? spec).text !== spec.text) {
      throw new UsageError(
        `${name} is asked for twice. A project holds one version of it, so give one.`,
      );
    }
    specs.set(name, spec);
  }
  return specs;
}
