import { groupBy } from '../../registry/maps.js';
import type { Problem } from '../../registry/schema.js';
import { count } from '../../registry/text.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { clip, minute } from '../catalogue/format.js';
import { paginate } from '../catalogue/paginate.js';
import { sitePaths, pagePath } from '../catalogue/site-paths.js';
import { Heading, MaybeLink, Notice } from '../components/basics.js';
import { Pager } from '../components/pager.js';
import { ProblemList, weighProblem } from '../components/problem-list.js';
import { Publishing } from '../components/publishing.js';
import { pagesOf, type Page } from './page.js';

const MAX_UNREAD = 30;

const problemPages = ({ problems }: Catalogue) =>
  paginate([...problems.values()].flat(), weighProblem, { maxItems: 200 });

/** For each package with problems, the path at which they begin. */
export function problemPaths(catalogue: Catalogue): Map<string, string> {
  const found = problemPages(catalogue).flatMap((problems, at) =>
    problems.map(
      ({ package: name }) => [name, `${pagePath(sitePaths.status, at)}#package-${name}`] as const,
    ),
  );
  return new Map(found.reverse());
}

function LastCheck({ catalogue: { status, index } }: { catalogue: Catalogue }) {
  const { unread, lastCompleteAt } = status;
  return (
    <>
      <dl class="figures">
        <div>
          <dt>Last check</dt>
          <dd>{minute(status.checkedAt)}</dd>
        </div>
        {(!status.complete || (lastCompleteAt && lastCompleteAt !== status.checkedAt)) && (
          <div>
            <dt>Last complete check</dt>
            <dd>{lastCompleteAt ? minute(lastCompleteAt) : 'Unknown'}</dd>
          </div>
        )}
        <div>
          <dt>Last change</dt>
          <dd>{minute(index.updatedAt)}</dd>
        </div>
        <div>
          <dt>Result</dt>
          <dd>
            {status.complete ? 'Complete' : 'Incomplete'}, {count(index.problems.length, 'problem')}
          </dd>
        </div>
      </dl>
      {!status.complete && (
        <Notice title="The last check was incomplete">
          What it could not read keeps its earlier releases, and the next check tries again.
        </Notice>
      )}
      {unread.length > 0 && (
        <section class="panel">
          <h2>Could not be checked</h2>
          <ul class="problems">
            {unread.slice(0, MAX_UNREAD).map(({ subject, reason }) => (
              <li>
                <code>{clip(subject, 120)}</code> {clip(reason, 300)}
              </li>
            ))}
            {unread.length > MAX_UNREAD && <li>And {unread.length - MAX_UNREAD} more.</li>}
          </ul>
        </section>
      )}
    </>
  );
}

function Groups({
  catalogue,
  root,
  problems,
}: {
  catalogue: Catalogue;
  root: string;
  problems: Problem[];
}) {
  if (problems.length === 0)
    return <p class="panel all-well">No problems were found in any package.</p>;
  return (
    <>
      {[...groupBy(problems, (problem) => [problem.package])].map(([name, own]) => {
        // A problem may name something that is no package, and whose name is not safe.
        const known = catalogue.byName.has(name);
        return (
          <section class="panel" id={known ? `package-${name}` : undefined}>
            <h2>
              <MaybeLink href={known ? root + sitePaths.package(name) : undefined}>
                {clip(name.trim(), 200) || 'Unnamed'}
              </MaybeLink>
            </h2>
            <ProblemList problems={own} />
          </section>
        );
      })}
    </>
  );
}

export function statusPages(catalogue: Catalogue): Page[] {
  const description = 'Why is my tag not here? What the last check found, and how to fix it.';
  return pagesOf(
    { path: sitePaths.status, title: 'Status', description },
    problemPages(catalogue),
    (problems, pager) => (
      <div class="wrap">
        <Heading title="Status">{description}</Heading>
        {pager.at === 0 && <LastCheck catalogue={catalogue} />}
        <div class="columns">
          <div>
            <Groups catalogue={catalogue} root={pager.root} problems={problems} />
            <Pager {...pager} />
          </div>
          <div class="side">
            <section id="publish">
              <h2>How to publish</h2>
              <Publishing catalogue={catalogue} />
            </section>
            <section>
              <h2>No problem, and still no tag?</h2>
              <ul class="hints">
                <li>It may have been pushed after the last check.</li>
                <li>
                  <code>git push</code> alone sends no tags.
                </li>
                <li>
                  A release’s tag holds dotted numbers, such as <code>v1.2</code> or{' '}
                  <code>v2.0.0-rc.1</code>. Unless the operator allows only those,{' '}
                  <code>1.2.3</code> counts too, and so do <code>name@1.2.3</code> and{' '}
                  <code>folder/v1.2.3</code> for one package of several.
                </li>
                <li>
                  <code>v1</code> on the same commit as <code>v1.4.2</code> is an alias, not a
                  release.
                </li>
                {!catalogue.config.includePrivate && <li>Private repositories are left out.</li>}
              </ul>
            </section>
          </div>
        </div>
      </div>
    ),
  );
}
