import { hasBadManifest } from '../../../registry/lookup.js';
import type { Contents, Dependency, Package } from '../../../registry/schema.js';
import { count } from '../../../registry/text.js';
import { webUrl } from '../../../registry/urls.js';
import type { Catalogue } from '../../catalogue/catalogue.js';
import type { ResolvedDependency, DependencyResolver } from '../../catalogue/dependencies.js';
import { clip } from '../../catalogue/format.js';
import { constraintOf } from '../../catalogue/release-changes.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { MaybeLink, States, Tag } from '../../components/basics.js';

export const DEPENDENTS_SHOWN = 24;
const DEPENDENCIES_SHOWN = 100;
const SIBLINGS_UNFOLDED = 12;
const MAX_SIBLINGS = 300;

function ResolvedVersion({
  dependency,
  provider,
  release,
}: ResolvedDependency & { dependency: Dependency }) {
  if (release) return <Tag version={release.version} />;
  if (dependency.platform) return <small>platform</small>;
  if (!provider) return <small>external</small>;
  if (provider.status === 'missing') return <States states={['missing']} />;
  return dependency.range === null ? <small>not resolved</small> : <States states={['no match']} />;
}

interface ListProps {
  root: string;
  dependencies: Dependency[];
  resolve: DependencyResolver;
}

function DependencyList({ root, dependencies, resolve }: ListProps) {
  const rest = dependencies.length - DEPENDENCIES_SHOWN;
  return (
    <ul class="needs">
      {dependencies.slice(0, DEPENDENCIES_SHOWN).map((dependency) => {
        const found = resolve(dependency);
        const href = found.provider
          ? root + sitePaths.package(found.provider.name)
          : webUrl(dependency.url);
        return (
          <li>
            <span>
              <MaybeLink href={href}>{clip(dependency.name, 100)}</MaybeLink>{' '}
              <small>
                {dependency.implied ? 'from its imports' : clip(constraintOf(dependency), 100)}
                {dependency.optional && <i> optional</i>}
              </small>
            </span>
            <ResolvedVersion dependency={dependency} {...found} />
          </li>
        );
      })}
      {rest > 0 && <li>And {rest} more, in the JSON below.</li>}
    </ul>
  );
}

/** Why the list may lack some; null if it is whole. */
function doubtAbout(contents: Contents): string | null {
  if (hasBadManifest(contents)) return 'its manifest could not be read';
  if (contents.dependenciesUnknown)
    return contents.manifest
      ? `they are not read from ${clip(contents.manifest, 100)}, or it computes them`
      : 'it has no manifest that Tagshelf reads';
  return contents.manifest === null && contents.modules.length === 0
    ? 'it has no manifest that Tagshelf reads'
    : null;
}

export function Dependencies({
  contents,
  ...props
}: Omit<ListProps, 'dependencies'> & { contents: Contents }) {
  const needed = contents.dependencies.filter(({ dev }) => !dev);
  const forDevelopment = contents.dependencies.filter(({ dev }) => dev);
  const doubt = doubtAbout(contents);
  return (
    <section id="dependencies">
      <h2>Dependencies</h2>
      {needed.length === 0 && <p class="quiet">{doubt ? `Unknown: ${doubt}.` : 'None.'}</p>}
      {needed.length > 0 && <DependencyList {...props} dependencies={needed} />}
      {needed.length > 0 && doubt && <p class="more quiet">Any others are unknown: {doubt}.</p>}
      {forDevelopment.length > 0 && (
        <details>
          <summary>{forDevelopment.length} for development</summary>
          <DependencyList {...props} dependencies={forDevelopment} />
        </details>
      )}
    </section>
  );
}

function PackageChips({ root, packages }: { root: string; packages: Package[] }) {
  return (
    <ul class="chips">
      {packages.map(({ name }) => (
        <li>
          <a href={root + sitePaths.package(name)}>{name}</a>
        </li>
      ))}
    </ul>
  );
}

export function Siblings({
  catalogue,
  root,
  pkg,
}: {
  catalogue: Catalogue;
  root: string;
  pkg: Package;
}) {
  const all = catalogue.byRepository.get(pkg.repository?.url ?? '') ?? [];
  if (all.length < 2) return null;
  const siblings = all.slice(0, MAX_SIBLINGS + 1).filter((one) => one !== pkg);
  const unlisted = all.length - 1 - siblings.length;
  return (
    <section id="siblings">
      <h2>In the same repository</h2>
      <PackageChips root={root} packages={siblings.slice(0, SIBLINGS_UNFOLDED)} />
      {siblings.length > SIBLINGS_UNFOLDED && (
        <details>
          <summary>{all.length - 1 - SIBLINGS_UNFOLDED} more</summary>
          <PackageChips root={root} packages={siblings.slice(SIBLINGS_UNFOLDED)} />
          {unlisted > 0 && <p class="more quiet">And {unlisted} others.</p>}
        </details>
      )}
    </section>
  );
}

export function Dependents({
  root,
  name,
  dependents,
}: {
  root: string;
  name: string;
  dependents: Package[];
}) {
  return (
    <section id="dependents">
      <h2>Dependents</h2>
      {dependents.length === 0 && <p class="quiet">None in this registry.</p>}
      {dependents.length > 0 && (
        <PackageChips root={root} packages={dependents.slice(0, DEPENDENTS_SHOWN)} />
      )}
      {dependents.length > DEPENDENTS_SHOWN && (
        <p class="more">
          <a href={root + sitePaths.dependents(name)}>
            All {count(dependents.length, 'dependent')}
          </a>
        </p>
      )}
    </section>
  );
}
