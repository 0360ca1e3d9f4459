import { isAbsolute, relative, resolve } from 'node:path';
import { UsageError } from '../../registry/errors.js';
import type { Package } from '../../registry/schema.js';
import {
  isBareUrl,
  parseSource,
  type SourceKind,
  type SourceSpec,
} from '../../registry/source-notation.js';
import type { ProjectSettings } from '../project/settings.js';
import type { Session } from '../session.js';
import { parseClientSource } from '../spec.js';
import { isLoopback, type SourceTrust } from '../trust.js';

/** A source that has been read. */
export interface OpenedSource extends SourceTrust {
  id: string;
  packages: Package[];
  /** Its history is only this machine's cache, so a lock may know better. */
  isCrawled?: boolean;
  /** What is wrong with each entry that could not be read, by its package's name. */
  damaged?: Map<string, string>;
  /** The text of a content file; null if the source does not publish it. */
  content(id: string): Promise<string | null>;
  /** For an index: the URL or the full path of a file beside it. */
  locate?(path: string): string;
}

export const noSourceError = () =>
  new UsageError(
    'there is no source of packages. Add one, as in "tagshelf source add index:https://acme.example/index.json" or "tagshelf source add github-org::acme".',
  );

export const isPath = ({ kind, location }: SourceSpec) =>
  kind !== 'github-org' && !isBareUrl(location);

export const isOnDisk = (spec: SourceSpec) => isPath(spec) || spec.location.startsWith('file:');

/** Whether a source gives URLs that the user did not write, and that are therefore untrusted. */
const IS_LIST: Record<SourceKind, boolean> = {
  'github-org': false,
  dir: false,
  git: false,
  archive: false,
  externals: true,
  pkglist: true,
  index: true,
};

export function trustOf(session: Session, spec: SourceSpec): SourceTrust {
  return {
    location: isPath(spec) ? resolve(session.project, spec.location) : spec.location,
    isList: IS_LIST[spec.kind],
    isLocal: spec.kind === 'index' && (isOnDisk(spec) || isLoopback(spec.location)),
  };
}

export function notationOf({ kind, prefix, location }: SourceSpec): string {
  return kind === 'dir' || kind === 'github-org'
    ? `${kind}:${prefix}:${location}`
    : `${kind}:${location}`;
}

/** A source as typed, with a relative path made to start from the project's folder. */
export function typedSource({ cwd, project }: Session, notation: string): SourceSpec {
  const spec = parseClientSource(notation);
  if (cwd === project || !isPath(spec) || isAbsolute(spec.location)) return spec;
  const location = relative(project, resolve(cwd, spec.location)) || '.';
  return parseSource(notationOf({ ...spec, location }));
}

export function configuredSources(session: Session, settings: ProjectSettings): SourceSpec[] {
  return (
    session.sources?.map((notation) => typedSource(session, notation)) ??
    settings.sources.map(parseClientSource)
  );
}
