import type { Module } from '../../../registry/interface.js';
import { groupBy } from '../../../registry/maps.js';
import type { Package } from '../../../registry/schema.js';
import { clip } from '../../catalogue/format.js';
import type { InstallLines } from '../../catalogue/install-lines.js';
import {
  MAX_DOCUMENTATION,
  MAX_SIGNATURE,
  type Reference,
  type ReferenceEntry,
} from '../../catalogue/reference.js';
import { anchorOf, referenceLink } from '../../catalogue/reference-links.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { sourceLink, type SourceLink } from '../../catalogue/source-links.js';
import { MaybeLink } from '../../components/basics.js';
import { exportCount } from '../../components/module-list.js';
import { Pager } from '../../components/pager.js';
import { pagesOf, type Page } from '../page.js';
import { PackageHeader } from './header.js';

const MAX_NAME = 200;
const MAX_MODULES_LISTED = 150;

/** `name`, Emacs's `name' and Texinfo's @code{name} or @var{name}. */
const INLINE_CODE = /`([^`\s][^`\n]*)`|`([^`'\s]+)'|@(?:code|var|samp)\{([^}]*)\}/g;

const WEB_URL = /(https?:\/\/[^\s<>()"']*[^\s<>()"'.,;:!?\]])/;

function withLinks(text = '') {
  return text.split(WEB_URL).map((part, at) =>
    at % 2 === 0 ? (
      part
    ) : (
      <a href={part} rel="nofollow ugc">
        {part}
      </a>
    ),
  );
}

function withCode(text: string) {
  return text
    .split(INLINE_CODE)
    .map((part: string | undefined, at) =>
      at % 4 === 0 ? withLinks(part) : part && <code>{part}</code>,
    );
}

/** A docstring has no one markup. Prose is reflowed, and what was laid out by hand keeps its lines. */
function Documentation({ text }: { text: string }) {
  const paragraphs = clip(text, MAX_DOCUMENTATION).split(/\n\s*\n/);
  return (
    <>
      {paragraphs.map((paragraph) =>
        /^(\s|[-*>(] ?|```|\d+\. )/m.test(paragraph.replace(/\n\((?=[a-z]+,? )/g, ' (')) ? (
          <pre>{paragraph.replace(/^```.*\n?/gm, '')}</pre>
        ) : (
          <p>{withCode(paragraph)}</p>
        ),
      )}
    </>
  );
}

function Entry({ entry, source }: { entry: ReferenceEntry; source: SourceLink }) {
  const { name, anchor, definition } = entry;
  const { kind, signature, doc } = definition ?? {};
  const href = definition && source(definition.path, definition.line);
  return (
    <article id={anchor}>
      <header>
        <h3>
          <a href={referenceLink(0, anchor)}>{clip(name ?? '', MAX_NAME)}</a>
        </h3>
        {kind && <small>{clip(kind, 40)}</small>}
        {href && <a href={href}>Source</a>}
      </header>
      {signature && signature !== name && (
        <pre class="signature">{clip(signature, MAX_SIGNATURE)}</pre>
      )}
      {doc && <Documentation text={doc} />}
    </article>
  );
}

function ModuleSection({ entries, source }: { entries: ReferenceEntry[]; source: SourceLink }) {
  const module = entries[0]?.module;
  if (!module) return null;
  const href = source(module.path);
  return (
    <section id={anchorOf('module', module.name)} class="panel">
      <h2>
        <code>{clip(module.name, MAX_NAME)}</code>
      </h2>
      <p class="quiet">
        {exportCount(module)}
        {module.path && (
          <>
            {' '}
            in <MaybeLink href={href}>{clip(module.path, MAX_NAME)}</MaybeLink>
          </>
        )}
      </p>
      {module.doc && entries[0]?.name === (module.exports[0] ?? null) && (
        <div class="introduction">
          <Documentation text={module.doc} />
        </div>
      )}
      {entries.map((entry) => entry.name !== null && <Entry entry={entry} source={source} />)}
    </section>
  );
}

export interface ReferenceView {
  pkg: Package;
  install: InstallLines | null;
  modules: Module[];
  reference: Reference;
}

export function referencePages({ pkg, install, modules, reference }: ReferenceView): Page[] {
  if (modules.length === 0) return [];
  const path = sitePaths.reference(pkg.name);
  const about = {
    path,
    title: `${pkg.name} API`,
    description: `The modules and exports of ${pkg.name}.`,
  };
  return pagesOf(about, reference.pages, (entries, pager) => {
    const sections = [
      ...groupBy(entries, ({ module }) => [anchorOf('module', module.name)]).values(),
    ];
    const source = sourceLink(pager.root, pkg);
    const here = new Map(sections.map((section) => [section[0]?.module, section]));
    const listed =
      modules.length > MAX_MODULES_LISTED ? modules.filter((one) => here.has(one)) : modules;
    return (
      <>
        <PackageHeader root={pager.root} pkg={pkg} tab="reference" install={install} />
        <div class="wrap reference">
          <nav class="side" aria-label="Modules and exports">
            <h2>Modules</h2>
            <ul>
              {listed.map((module) => (
                <li>
                  <a href={pager.root + path + reference.link(module)}>
                    {clip(module.name, MAX_NAME)}
                  </a>
                  <ul>
                    {here.get(module)?.map(
                      ({ name, anchor }) =>
                        name !== null && (
                          <li>
                            <a href={referenceLink(0, anchor)}>{clip(name, MAX_NAME)}</a>
                          </li>
                        ),
                    )}
                  </ul>
                </li>
              ))}
            </ul>
          </nav>
          <div>
            {sections.map((section) => (
              <ModuleSection entries={section} source={source} />
            ))}
            <Pager {...pager} />
          </div>
        </div>
      </>
    );
  });
}
