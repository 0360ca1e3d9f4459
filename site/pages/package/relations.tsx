import { hasBadManifest } from '../../../registry/lookup.js';
import type { Contents, Dependency } from '../../../registry/schema.js';
import { count } from '../../../registry/text.js';
import { webUrl } from '../../../registry/urls.js';
import { clip } from '../../catalogue/format.js';
import type { PackageContext } from '../../catalogue/package-context.js';
import { constraintOf } from '../../catalogue/release-changes.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { MaybeLink, Path, States, Tag } from '../../components/basics.js';

const DEPENDENCIES_SHOWN = 100;
const SIBLINGS_UNFOLDED = 12;

interface Props {
  root: string;
  context: PackageContext;
}

type Row = Dependency & Partial<PackageContext['resolved'][number]>;

function ResolvedVersion({ platform, range, provider, isMissing, version }: Row) {
  if (version) return <Tag version={version} />;
  if (platform) return <small>platform</small>;
  if (!provider) return <small>external</small>;
  if (isMissing) return <States states={['missing']} />;
  return range === null ? <small>not resolved</small> : <States states={['no match']} />;
}

function DependencyList({ root, rows }: { root: string; rows: Row[] }) {
  const rest = rows.length - DEPENDENCIES_SHOWN;
  return (
    <ul class="needs">
      {rows.slice(0, DEPENDENCIES_SHOWN).map((row) => (
        <li>
          <span>
            <MaybeLink
              href={row.provider ? root + sitePaths.package(row.provider) : webUrl(row.url)}
            >
              {row.name.length > 28 ? <Path text={clip(row.name, 100)} /> : row.name}
            </MaybeLink>{' '}
            <small>
              {row.implied ? 'from its imports' : clip(constraintOf(row), 100)}
              {row.optional && <i> optional</i>}
            </small>
          </span>
          {ResolvedVersion(row)}
        </li>
      ))}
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

export function Dependencies({ root, context, contents }: Props & { contents: Contents }) {
  const rows = contents.dependencies.map((dependency, at) => ({
    ...dependency,
    ...context.resolved[at],
  }));
  const needed = rows.filter(({ dev }) => !dev);
  const forDevelopment = rows.filter(({ dev }) => dev);
  const doubt = doubtAbout(contents);
  return (
    <section id="dependencies">
      <h2>Dependencies</h2>
      {needed.length === 0 && <p class="quiet">{doubt ? `Unknown: ${doubt}.` : 'None.'}</p>}
      {needed.length > 0 && <DependencyList root={root} rows={needed} />}
      {needed.length > 0 && doubt && <p class="more quiet">Any others are unknown: {doubt}.</p>}
      {forDevelopment.length > 0 && (
        <details>
          <summary>{forDevelopment.length} for development</summary>
          <DependencyList root={root} rows={forDevelopment} />
        </details>
      )}
    </section>
  );
}

function PackageChips({ root, names }: { root: string; names: string[] }) {
  return (
    <ul class="chips">
      {names.map((name) => (
        <li>
          <a href={root + sitePaths.package(name)}>{name}</a>
        </li>
      ))}
    </ul>
  );
}

export function Siblings({ root, context }: Props) {
  const { names, total } = context.siblings;
  if (total === 0) return null;
  return (
    <section id="siblings">
      <h2>In the same repository</h2>
      <PackageChips root={root} names={names.slice(0, SIBLINGS_UNFOLDED)} />
      {total > SIBLINGS_UNFOLDED && (
        <details>
          <summary>{total - SIBLINGS_UNFOLDED} more</summary>
          <PackageChips root={root} names={names.slice(SIBLINGS_UNFOLDED)} />
          {total > names.length && <p class="more quiet">And {total - names.length} others.</p>}
        </details>
      )}
    </section>
  );
}

export function Dependents({ root, context: { dependents, summary } }: Props) {
  return (
    <section id="dependents">
      <h2>Dependents</h2>
      {dependents.length === 0 ? (
        <p class="quiet">None in this registry.</p>
      ) : (
        <PackageChips root={root} names={dependents} />
      )}
      {summary.dependents > dependents.length && (
        <p class="more">
          <a href={root + sitePaths.dependents(summary.name)}>
            All {count(summary.dependents, 'dependent')}
          </a>
        </p>
      )}
    </section>
  );
}
