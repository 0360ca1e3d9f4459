import { isAbsolute, relative, resolve } from 'node:path';
import { UsageError } from '../../registry/errors.js';
import {
  isBareUrl,
  parseSource,
  type SourceKind,
  type SourceSpec,
} from '../../registry/source-notation.js';
import type { Settings } from '../project/settings.js';
import type { Session } from '../session.js';
import { isLoopback, type Provenance } from '../store/route.js';

export const noSource = () =>
  new UsageError(
    'there is no source of packages. Add one, as in "tagshelf source add index:https://acme.example/index.json" or "tagshelf source add github-org::acme".',
  );

/** The address of an `index.json` needs no `index:` before it. */
export function sourceOf(notation: string): SourceSpec {
  const text = notation.trim();
  const isBareIndex = /\.json$/i.test(text) && (isBareUrl(text) || !text.includes(':'));
  return parseSource(isBareIndex ? `index:${text}` : text);
}

export const isPath = ({ kind, location }: SourceSpec) =>
  kind !== 'github-org' && !isBareUrl(location);

export const isOnDisk = (spec: SourceSpec) => isPath(spec) || spec.location.startsWith('file:');

/** Whether the URLs that a source gives were written by strangers. A new kind must say. */
const IS_LIST: Record<SourceKind, boolean> = {
  'github-org': false,
  dir: false,
  git: false,
  archive: false,
  externals: true,
  pkglist: true,
  index: true,
};

export function provenanceOf(session: Session, spec: SourceSpec): Provenance {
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
  const spec = sourceOf(notation);
  if (cwd === project || !isPath(spec) || isAbsolute(spec.location)) return spec;
  const location = relative(project, resolve(cwd, spec.location)) || '.';
  return parseSource(notationOf({ ...spec, location }));
}

export function configuredSources(session: Session, settings: Settings): SourceSpec[] {
  return (
    session.sources?.map((notation) => typedSource(session, notation)) ??
    settings.sources.map(sourceOf)
  );
}
