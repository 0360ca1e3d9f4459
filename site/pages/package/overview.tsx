import type { Module } from '../../../registry/interface.js';
import { currentContents } from '../../../registry/lookup.js';
import type { Package } from '../../../registry/schema.js';
import { count } from '../../../registry/text.js';
import type { Catalogue } from '../../catalogue/catalogue.js';
import type { DependencyResolver } from '../../catalogue/dependencies.js';
import type { InstallLines } from '../../catalogue/install-lines.js';
import type { Reference } from '../../catalogue/reference.js';
import { hasBadModules } from '../../catalogue/release-changes.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { sourceLink } from '../../catalogue/source-links.js';
import { GraphDrawing, type DrawnGraph } from '../../components/dependency-graph.js';
import { ModuleList, modulePages, type ModulePart } from '../../components/module-list.js';
import { Pager } from '../../components/pager.js';
import { listPages } from '../lists.js';
import { page, pagesOf, type Page } from '../page.js';
import { Facts, Sharing } from './facts.js';
import { filesPages } from './files.js';
import { Notices, PackageHeader } from './header.js';
import { Dependencies, Dependents, DEPENDENTS_SHOWN, Siblings } from './relations.js';

/** What a package's page shows besides the index's own entry. */
export interface PackageView {
  catalogue: Catalogue;
  pkg: Package;
  resolve: DependencyResolver;
  /** Safe HTML; null if there is no README. */
  readme: string | null;
  modules: Module[];
  reference: Reference;
  install: InstallLines | null;
  drawing: DrawnGraph | null;
  /** Where the status page lists its problems, if it has any. */
  problemsAt: string | undefined;
}

type Props = PackageView & { root: string };

/** A wider graph would be too small to read in the side column. */
const SIDE_WIDTH = 380;

function Modules({ pkg, root, reference, part }: Props & { part: ModulePart[] }) {
  const entryUrl = (module: Module, name: string) =>
    root + sitePaths.reference(pkg.name) + reference.link(module, name);
  return <ModuleList modules={part} source={sourceLink(root, pkg)} entryUrl={entryUrl} />;
}

function Overview(props: Props & { parts: ModulePart[][] }) {
  const { catalogue, pkg, root, readme, modules, drawing, resolve, problemsAt, parts } = props;
  const contents = currentContents(pkg);
  const graph = drawing && <GraphDrawing root={root} {...drawing} />;
  const isWide = drawing !== null && drawing.layout.width > SIDE_WIDTH;
  const problems = catalogue.problems.get(pkg.name)?.length ?? 0;
  return (
    <>
      <PackageHeader root={root} pkg={pkg} tab="overview" install={props.install} />
      <div class="wrap columns">
        <div>
          <Notices root={root} pkg={pkg} />
          {readme === null ? (
            <p id="readme" class="panel quiet">
              {pkg.readme ? 'Its README is not available here.' : 'This package has no README.'}
            </p>
          ) : (
            <article
              id="readme"
              class="panel readme"
              dangerouslySetInnerHTML={{ __html: readme }}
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
          {contents && <Dependencies {...{ root, resolve }} contents={contents} />}
          {graph && (
            <section>
              <h2>Dependency graph</h2>
              {isWide ? <a href="#graph">See all that it brings in</a> : graph}
            </section>
          )}
          <Dependents
            root={root}
            name={pkg.name}
            dependents={catalogue.dependents.get(pkg.name) ?? []}
          />
          <Siblings {...props} />
          {problemsAt && (
            <section>
              <h2>For its authors</h2>
              <a href={root + problemsAt}>{count(problems, 'problem')} reported</a>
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

/** The package's page, and further pages for the lists that are too long for it. */
export function overviewPages(view: PackageView): Page[] {
  const { catalogue, pkg } = view;
  const { name } = pkg;
  const parts = modulePages(view.modules);
  const dependents = catalogue.dependents.get(name) ?? [];
  const description = pkg.description || `The package ${name}, in ${catalogue.config.title}.`;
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
  if (dependents.length > DEPENDENTS_SHOWN) {
    const about = {
      path: sitePaths.dependents(name),
      title: `Dependents of ${name}`,
      description: `${count(dependents.length, 'package')} need it.`,
    };
    pages.push(
      ...listPages(catalogue, dependents, about, (root) => (
        <a href={root + sitePaths.package(name)}>Back to {name}</a>
      )),
    );
  }
  return pages;
}
