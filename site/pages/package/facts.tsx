import { ecosystemOf } from '../../../ecosystems/index.js';
import { currentContents, latestRelease } from '../../../registry/lookup.js';
import { publishedPath } from '../../../registry/mirror.js';
import type { Contents, Package } from '../../../registry/schema.js';
import { webUrl, withoutCredentials } from '../../../registry/urls.js';
import { clip } from '../../catalogue/format.js';
import { repositoryLinks } from '../../catalogue/hosts.js';
import type { PackageContext } from '../../catalogue/package-context.js';
import { hasBadModules } from '../../catalogue/release-changes.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { Copyable, Day, MaybeLink, Path, type ChildrenProps } from '../../components/basics.js';

interface Props {
  context: PackageContext;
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
  return (
    <MaybeLink href={href}>
      <Path text={clip(shown, 100)} />
    </MaybeLink>
  );
}

/** A link as GitHub makes one of a homepage, which is often typed with no scheme. */
function homepageUrl({ homepage }: Package): string | undefined {
  const isBare = /^[a-z\d-]+(\.[a-z\d-]+)*\.(?!(md|html?|txt)$)[a-z]{2,}(:\d+)?([/?#]\S*)?$/i.test(
    homepage ?? '',
  );
  return webUrl(isBare ? `https://${homepage ?? ''}` : homepage);
}

/** What to say in place of a list of modules. */
function missingModules(contents: Contents | undefined): string | null {
  if (!contents || contents.modules.length > 0) return null;
  if (hasBadModules(contents)) return 'Could not be read';
  return ecosystemOf(contents.manifest)?.modules ? null : 'Not read';
}

export function Facts({ context, root, pkg }: Props) {
  const release = latestRelease(pkg);
  const links = repositoryLinks(pkg);
  const commit = release?.commit ?? pkg.described?.commit;
  const homepage = homepageUrl(pkg);
  const contents = currentContents(pkg);
  const directory = contents?.directory;
  const { ecosystem, stars } = context.summary;
  const mirrored = release?.mirror?.source && root + publishedPath(release.mirror.source);
  const archive = mirrored ?? webUrl(release?.archive);
  const archiveName = `${pkg.name}-${release?.version ?? ''}.tar.gz`;
  const declared = release?.declaredName;
  return (
    <section>
      <h2>About</h2>
      <dl class="facts">
        <Fact name="Repository">
          {pkg.repository && <UrlText text={pkg.repository.url} href={links.home} />}
        </Fact>
        <Fact name="Folder">
          {directory && (
            <MaybeLink href={commit ? links.folder?.(commit, directory) : undefined}>
              <code>{clip(directory, 100)}</code>
            </MaybeLink>
          )}
        </Fact>
        <Fact name="Ecosystem">
          {ecosystem && <a href={root + sitePaths.ecosystem(ecosystem.id)}>{ecosystem.title}</a>}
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
            <a href={archive} download={mirrored && archiveName}>
              {archiveName}
            </a>
          )}
        </Fact>
        <Fact name="Manifest">
          {release?.manifest && <code>{clip(release.manifest, 100)}</code>}
        </Fact>
        <Fact name="Modules">{missingModules(contents)}</Fact>
        <Fact name="Declared as">
          {declared && declared !== pkg.name && (
            <code>
              <Path text={clip(declared, 100)} />
            </code>
          )}
        </Fact>
        <Fact name="Formerly">{clip(pkg.formerNames.join(', '), 500)}</Fact>
        <Fact name="Stars">{stars}</Fact>
      </dl>
    </section>
  );
}

export function Sharing({
  context: {
    site: { url },
  },
  root,
  pkg: { name },
}: Props) {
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
