import { parseSource } from '../../registry/source-notation.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { Copyable } from './basics.js';

/** Sources given on the command line are known only from the packages that they list. */
function sourcesOf({ config, listed }: Catalogue) {
  const notations = config.sources.length > 0 ? config.sources : listed.map((pkg) => pkg.source);
  return [...new Set(notations)].slice(0, 20).flatMap((notation) => {
    try {
      return parseSource(notation);
    } catch {
      return [];
    }
  });
}

function WhereToPut({ catalogue }: { catalogue: Catalogue }) {
  const places = sourcesOf(catalogue).flatMap(({ kind, id, prefix, location }) => {
    const named = prefix && (
      <>
        , named <code>{prefix}NAME</code>
      </>
    );
    if (kind === 'github-org')
      return (
        <>
          Make a repository under <code>{location}</code> on GitHub{named}.{' '}
        </>
      );
    if (kind === 'dir') return <>Put a git repository in the registry’s folder{named}. </>;
    if (kind !== 'externals') return [];
    const list = id.replace('externals:', '');
    return (
      <>
        For a repository elsewhere, add a file named for the package, holding its URL, to{' '}
        <code>{list}</code>.{' '}
      </>
    );
  });
  if (places.length > 0) return <>{places}</>;
  return (
    <>
      Have the operator add your repository to <code>sources</code> in <code>registry.yml</code>.
    </>
  );
}

export function Publishing({ catalogue }: { catalogue: Catalogue }) {
  return (
    <ol class="steps">
      <li>
        <WhereToPut catalogue={catalogue} />
      </li>
      <li>
        Add a README and, if you like, a manifest such as <code>package.yml</code> at its root, or
        one in each package’s folder. <code>tagshelf check</code> shows what the registry will make
        of them.
      </li>
      <li>
        Push a tag that names the version, such as this. It appears after the next check.
        <Copyable text={'git tag v1.0.0\ngit push origin v1.0.0'} what="the commands" />
      </li>
    </ol>
  );
}
