import type { Dependency, Package } from '../../../registry/schema.js';
import { count } from '../../../registry/text.js';
import { webUrl } from '../../../registry/urls.js';
import type { ResolvedDependency, DependencyResolver } from '../../catalogue/dependencies.js';
import { clip } from '../../catalogue/format.js';
import { constraintOf } from '../../catalogue/release-changes.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { MaybeLink, States, Tag } from '../../components/basics.js';

export const DEPENDENTS_SHOWN = 24;
const DEPENDENCIES_SHOWN = 100;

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

export function Dependencies({ unread, ...props }: ListProps & { unread: boolean }) {
  const needed = props.dependencies.filter(({ dev }) => !dev);
  const forDevelopment = props.dependencies.filter(({ dev }) => dev);
  const none = unread ? 'Unknown: its manifest could not be read.' : 'None.';
  return (
    <section id="dependencies">
      <h2>Dependencies</h2>
      {needed.length > 0 ? (
        <DependencyList {...props} dependencies={needed} />
      ) : (
        <p class="quiet">{none}</p>
      )}
      {forDevelopment.length > 0 && (
        <details>
          <summary>{forDevelopment.length} for development</summary>
          <DependencyList {...props} dependencies={forDevelopment} />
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
        <ul class="chips">
          {dependents.slice(0, DEPENDENTS_SHOWN).map((user) => (
            <li>
              <a href={root + sitePaths.package(user.name)}>{user.name}</a>
            </li>
          ))}
        </ul>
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
