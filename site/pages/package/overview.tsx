import type { Module } from '../../../registry/interface.js';
import { currentContents } from '../../../registry/lookup.js';
import type { Package } from '../../../registry/schema.js';
import { count } from '../../../registry/text.js';
import type { GraphLayout } from '../../catalogue/graph-layout.js';
import { repositoryLinks } from '../../catalogue/hosts.js';
import type { InstallLines } from '../../catalogue/install-lines.js';
import type { PackageContext } from '../../catalogue/package-context.js';
import type { Reference } from '../../catalogue/reference.js';
import { hasBadModules } from '../../catalogue/release-changes.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { hasFileView, sourceLink } from '../../catalogue/source-links.js';
import { GraphDrawing } from '../../components/dependency-graph.js';
import { ModuleList, modulePages, type ModulePart } from '../../components/module-list.js';
import { Pager } from '../../components/pager.js';
import { page, pagesOf, type Page } from '../page.js';
import { Facts, Sharing } from './facts.js';
import { filesPages } from './files.js';
import { Notices, PackageHeader } from './header.js';
import { Dependencies, Dependents, Siblings } from './relations.js';

/** Stands where the README goes. That is cached by itself, as it outlasts the page around it. */
export const README_SLOT = '<!--readme-->';

export interface PackageView {
  pkg: Package;
  context: PackageContext;
  hasReadme: boolean;
  modules: Module[];
  reference: Reference;
  install: InstallLines | null;
  /** Of the dependency graph; null if there is nothing to draw. */
  layout: GraphLayout | null;
}

type Props = PackageView & { root: string };

/** A wider graph would be too small to read in the side column. */
const SIDE_WIDTH = 380;

function Modules({ pkg, root, reference, part }: Props & { part: ModulePart[] }) {
  const entryUrl = (module: Module, name: string) =>
    root + sitePaths.reference(pkg.name) + reference.link(module, name);
  return <ModuleList modules={part} source={sourceLink(root, pkg)} entryUrl={entryUrl} />;
}

function NoReadme({ pkg, root, context }: Props) {
  const { withReadme } = context.siblings;
  const repository = withReadme ? root + sitePaths.package(withReadme) : repositoryLinks(pkg).home;
  return (
    <p id="readme" class="panel quiet">
      {pkg.readme ? 'Its README is not available here.' : 'This package has no README.'}{' '}
      {currentContents(pkg)?.directory && repository && (
        <>
          See <a href={repository}>{withReadme ? `that of ${withReadme}` : 'its repository'}</a>
          .{' '}
        </>
      )}
      {hasFileView(pkg) && <a href={root + sitePaths.files(pkg.name)}>Read its files.</a>}
    </p>
  );
}

function Overview(props: Props & { parts: ModulePart[][] }) {
  const { context, pkg, root, hasReadme, modules, layout, parts } = props;
  const contents = currentContents(pkg);
  const graph = layout && <GraphDrawing root={root} graph={context.graph} layout={layout} />;
  const isWide = layout !== null && layout.width > SIDE_WIDTH;
  const { problems } = context;
  return (
    <>
      <PackageHeader root={root} pkg={pkg} tab="overview" install={props.install} />
      <div class="wrap columns">
        <div>
          <Notices root={root} pkg={pkg} />
          {!hasReadme ? (
            <NoReadme {...props} />
          ) : (
            <article
              id="readme"
              class="panel readme"
              dangerouslySetInnerHTML={{ __html: README_SLOT }}
            />
          )}
          {modules.length > 0 && (
            <section id="modules" class="panel">
              <h2>Modules</h2>
              <Modules {...props} part={parts[0] ?? []} />
              {contents && hasBadModules(contents) && (
                <p class="more quiet">Some of its modules could not be read.</p>
              )}
              {parts.length > 1 && (
                <p class="more">
                  <a href={root + sitePaths.packageModules(pkg.name)}>All modules and exports</a>
                </p>
              )}
            </section>
          )}
          {isWide && (
            <section id="graph" class="panel">
              <h2>Dependency graph</h2>
              {graph}
            </section>
          )}
        </div>
        <aside class="side" aria-label="Package details">
          <Facts {...props} />
          {contents && <Dependencies {...props} contents={contents} />}
          {graph && (
            <section>
              <h2>Dependency graph</h2>
              {isWide ? <a href="#graph">See all that it brings in</a> : graph}
            </section>
          )}
          <Dependents {...props} />
          <Siblings {...props} />
          {problems && (
            <section>
              <h2>For its authors</h2>
              <a href={root + problems.path}>{count(problems.total, 'problem')} reported</a>
            </section>
          )}
          <Sharing {...props} />
        </aside>
      </div>
    </>
  );
}

export function missingPage(pkg: Package): Page {
  const description = `${pkg.name} is no longer available.`;
  return page(
    { path: sitePaths.package(pkg.name), title: pkg.name, description, unlisted: true },
    (root) => (
      <>
        <PackageHeader root={root} pkg={pkg} tab="overview" />
        <div class="wrap columns">
          <div>
            <Notices root={root} pkg={pkg} />
          </div>
        </div>
      </>
    ),
  );
}

/** The package's page, its file view, and further pages for modules that are too many for it. */
export function overviewPages(view: PackageView): Page[] {
  const { context, pkg } = view;
  const { name } = pkg;
  const parts = modulePages(view.modules);
  const description = pkg.description || `The package ${name}, in ${context.site.title}.`;
  const pages = [
    page({ path: sitePaths.package(name), title: name, description }, (root) => (
      <Overview {...view} root={root} parts={parts} />
    )),
    ...filesPages(pkg, view.install),
  ];
  if (parts.length > 1) {
    const about = {
      path: sitePaths.packageModules(name),
      title: `${name} modules`,
      description: `The modules and exports of ${name}.`,
    };
    pages.push(
      ...pagesOf(about, parts, (part, pager) => (
        <>
          <PackageHeader root={pager.root} pkg={pkg} tab="overview" install={view.install} />
          <div class="wrap single">
            <section class="panel">
              <h2>Modules</h2>
              <Modules {...view} root={pager.root} part={part} />
            </section>
            <Pager {...pager} />
          </div>
        </>
      )),
    );
  }
  return pages;
}
