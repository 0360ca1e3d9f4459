import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { TagshelfError, UsageError } from '../../registry/errors.js';
import { writeAtomically } from '../../registry/files.js';
import { nearest } from '../../registry/names.js';
import { withoutCredentials } from '../../registry/urls.js';
import { readLock } from '../project/lock.js';
import { refuseBlankSettings, readSettings, textWithSources } from '../project/settings.js';
import { fileBehind, withProjectLock } from '../project/transaction.js';
import type { Session } from '../session.js';
import { parseClientSource } from '../spec.js';
import { configuredSources, isPath, notationOf, typedSource } from './configured.js';

export async function listSources(session: Session): Promise<string[]> {
  return configuredSources(session, await readSettings(session)).map(({ id }) => id);
}

function editSources(session: Session, edit: (sources: string[]) => string[]): Promise<string[]> {
  return withProjectLock(session, async () => {
    const settings = await readSettings(session);
    if (settings.isBlank) refuseBlankSettings(session, settings, await readLock(session.lockFile));
    const sources = edit(settings.sources);
    if (sources.join('\n') !== settings.sources.join('\n')) {
      await writeAtomically(fileBehind(session.settingsFile), textWithSources(settings, sources));
    }
    return sources.map((source) => parseClientSource(source).id);
  });
}

/** Gives the new list. A source that is there already keeps its place, unless it is to be first. */
export async function addSource(session: Session, notation: string, first = false) {
  const spec = typedSource(session, notation);
  if (notationOf(spec) !== spec.id) {
    throw new UsageError(
      `tagshelf.json is no place for a password. Add ${spec.id}, or give the full URL in TAGSHELF_SOURCES.`,
    );
  }
  if (isPath(spec) && !existsSync(resolve(session.project, spec.location))) {
    session.warn(
      `there is nothing at ${resolve(session.project, spec.location)} yet. Check the path.`,
    );
  } else if (
    spec.kind === 'git' &&
    /^https?:\/\/[^/]+(\/[^/]*)?\/?(?<!\.git\/?)$/i.test(notation)
  ) {
    session.warn(
      `a bare URL means a git repository. If this is none, run "tagshelf source remove ${spec.id}", and add index:${notation} for a registry's site or github-org::OWNER for an organization.`,
    );
  }
  return editSources(session, (sources) => {
    const others = sources.filter((source) => parseClientSource(source).id !== spec.id);
    if (first) return [spec.id, ...others];
    return others.length < sources.length ? sources : [...sources, spec.id];
  });
}

/** From the current folder and from the project's; none for text that is no source. */
function idsOf(session: Session, notation: string): string[] {
  try {
    return [typedSource(session, notation).id, parseClientSource(notation).id];
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}

export async function removeSource(session: Session, notation: string) {
  const wanted = idsOf(session, notation);
  return editSources(session, (sources) => {
    const ids = sources.map((source) => parseClientSource(source).id);
    const id = wanted.find((one) => ids.includes(one));
    if (id) return sources.filter((_, at) => ids[at] !== id);
    const meant = ids.find((one) => one.endsWith(`:${notation}`)) ?? nearest(notation, ids);
    const hint = meant ? `Did you mean ${meant}?` : 'See "tagshelf source list".';
    const Failure = wanted.length > 0 ? TagshelfError : UsageError;
    throw new Failure(
      `${wanted[1] ?? withoutCredentials(notation)} is not in tagshelf.json. ${hint}`,
    );
  });
}
