import { TagshelfError } from '../../registry/errors.js';
import { nearest } from '../../registry/names.js';
import { withoutCredentials } from '../../registry/urls.js';
import { versionKey } from '../../registry/versions.js';
import type { Constraint } from '../solver/incompatibility.js';
import type { Selector, DependencySpec } from '../spec.js';
import { describeConstraint, isRelease, meets, type Choice } from './choice.js';
import type { PackageOrigins } from './origins.js';

const anyVersion = (name: string) => ({ package: name, text: '*', allows: () => true });

function toConstraint(name: string, wanted: { range: string | null; ref?: string }) {
  return { package: name, text: describeConstraint(wanted), allows: meets(wanted) };
}

async function refConstraint(origins: PackageOrigins, name: string, ref: string) {
  // A release's tag means its pin, wherever the tag points now.
  if (origins.hasRef(name, ref)) return toConstraint(name, { range: null, ref });
  const entry = await origins.addRef(name, ref);
  if (entry) {
    origins.override(name, entry);
    return anyVersion(name);
  }
  const { repository, whyEmpty } = origins.of(name);
  if (!repository) {
    const why = whyEmpty ? `: ${whyEmpty}` : '';
    throw new TagshelfError(
      `${name} has no repository to take "${ref}" from${why}. Ask for a version.`,
    );
  }
  const meant = nearest(ref, await origins.read.refNames(name, repository), 2);
  const hint = /^[0-9a-f]{7,}$/.test(ref)
    ? 'No one commit starts so either: give its id in full.'
    : meant
      ? `Did you mean ${name}@${meant}?`
      : `See those that it has with "git ls-remote ${repository.url}".`;
  throw new TagshelfError(`${name} has no branch or tag "${ref}". ${hint}`);
}

async function selectorConstraint(origins: PackageOrigins, name: string, selector: Selector) {
  if (selector.kind === 'ref') return refConstraint(origins, name, selector.ref);
  const range = toConstraint(name, selector);
  if (selector.kind === 'range') return range;
  const { choices, withdrawn } = origins.of(name);
  const isExact = ({ entry }: Choice) =>
    isRelease(entry) && versionKey(entry.version ?? '') === versionKey(selector.version);
  // A release that was asked for by name is never swapped for another because it is withdrawn.
  if ([...choices, ...withdrawn].some(isExact))
    return { package: name, text: selector.version, allows: isExact };
  if ([...choices, ...withdrawn].some((choice) => range.allows(choice))) return range;
  // It may be a branch or a bare tag that only looks like a version. If not, the solver says so.
  const entry = await origins.addRef(name, selector.version).catch((error: unknown) => {
    if (!(error instanceof TagshelfError)) throw error;
  });
  if (!entry) return { ...range, text: selector.version };
  origins.override(name, entry);
  return anyVersion(name);
}

/** What an entry of `tagshelf.json` asks of the solver. Fetches any ref or archive that it names. */
export async function constraintOfSpec(
  origins: PackageOrigins,
  name: string,
  spec: DependencySpec,
): Promise<Constraint<Choice>> {
  if (spec.kind === 'listed') return selectorConstraint(origins, name, spec.selector);
  if (spec.kind === 'git') {
    await origins.addRepository(name, spec.url);
    const { selector } = spec;
    const isAny = selector.kind === 'range' && selector.range === '*';
    const isUnreleased = isAny && !origins.of(name).choices.some(meets(selector));
    if (isUnreleased) await origins.read.warnOfLabelledTags(name, withoutCredentials(spec.url));
    return isUnreleased
      ? refConstraint(origins, name, 'HEAD')
      : selectorConstraint(origins, name, selector);
  }
  const entry =
    spec.kind === 'folder'
      ? await origins.read.folder(name, spec.path)
      : await origins.addArchive(name, spec.url);
  origins.override(name, entry);
  return anyVersion(name);
}
