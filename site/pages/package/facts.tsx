import { latestRelease } from '../../../registry/lookup.js';
import type { Package } from '../../../registry/schema.js';
import { webUrl, withoutCredentials } from '../../../registry/urls.js';
import type { Catalogue } from '../../catalogue/catalogue.js';
import { clip } from '../../catalogue/format.js';
import { repositoryLinks } from '../../catalogue/hosts.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { Copyable, Day, MaybeLink, type ChildrenProps } from '../../components/basics.js';

interface Props {
  catalogue: Catalogue;
  root: string;
  pkg: Package;
}

function Fact({ name, children }: { name: string } & ChildrenProps) {
  return children ? (
    <div>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  ) : null;
}

function UrlText({ text, href }: { text: string; href: string | undefined }) {
  if (/^(file:|\/)/.test(text)) return <>On the registry’s own disk</>;
  const shown = withoutCredentials(href ?? text).replace(/^https?:\/\/(www\.)?|\/$/g, '');
  const segments = clip(shown, 100).split(/(?<=\/)/);
  return (
    <MaybeLink href={href}>
      {segments.map((segment, at) => (at === 0 ? segment : [<wbr />, segment]))}
    </MaybeLink>
  );
}

export function Facts({ catalogue, pkg }: Props) {
  const release = latestRelease(pkg);
  const links = repositoryLinks(pkg);
  const commit = release?.commit ?? pkg.described?.commit;
  const homepage = webUrl(pkg.homepage);
  const archive = webUrl(release?.archive);
  const declared = release?.declaredName;
  return (
    <section>
      <h2>About</h2>
      <dl class="facts">
        <Fact name="Repository">
          {pkg.repository && <UrlText text={pkg.repository.url} href={links.home} />}
        </Fact>
        <Fact name="Homepage">
          {homepage && homepage.replace(/#readme$/, '') !== links.home && (
            <UrlText text={homepage} href={homepage} />
          )}
        </Fact>
        <Fact name="Licence">{clip(pkg.license ?? 'None declared', 200)}</Fact>
        <Fact name={pkg.authors.length === 1 ? 'Author' : 'Authors'}>
          {clip(pkg.authors.join(', '), 500)}
        </Fact>
        <Fact name="Released">{release?.date && <Day time={release.date} />}</Fact>
        <Fact name="Commit">
          {commit && (
            <MaybeLink href={links.commit?.(commit)}>
              <code title={commit}>{commit.slice(0, 7)}</code>
            </MaybeLink>
          )}
        </Fact>
        <Fact name="Tree">
          {release && !commit && <code title={release.tree}>{release.tree.slice(0, 7)}</code>}
        </Fact>
        <Fact name="Download">
          {archive && (
            <a href={archive}>
              {pkg.name}-{release?.version}.tar.gz
            </a>
          )}
        </Fact>
        <Fact name="Manifest">
          {release?.manifest && <code>{clip(release.manifest, 100)}</code>}
        </Fact>
        <Fact name="Declared as">
          {declared && declared !== pkg.name && <code>{clip(declared, 100)}</code>}
        </Fact>
        <Fact name="Formerly">{clip(pkg.formerNames.join(', '), 500)}</Fact>
        <Fact name="Stars">{catalogue.stars.get(pkg.name)}</Fact>
      </dl>
    </section>
  );
}

export function Sharing({ catalogue: { url }, root, pkg: { name } }: Props) {
  const [badge, home] = [sitePaths.badge(name), sitePaths.package(name)];
  return (
    <section>
      <h2>Badge and data</h2>
      <p class="sharing">
        <a href={root + badge}>
          <img src={root + badge} alt={`Version badge of ${name}`} height="20" />
        </a>
        <a href={root + sitePaths.api(name)}>JSON</a>
      </p>
      {url && (
        <details>
          <summary>Markdown for the badge</summary>
          <Copyable
            text={`[![${name}](${url}${badge})](${url}${home})`}
            what="the badge’s Markdown"
          />
        </details>
      )}
    </section>
  );
}
