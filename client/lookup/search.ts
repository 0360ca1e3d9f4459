import pLimit from 'p-limit';
import { parseInterface } from '../../registry/interface.js';
import { currentContents } from '../../registry/lookup.js';
import { nearest } from '../../registry/names.js';
import type { Package } from '../../registry/schema.js';
import { createSearch, matchedNames, searchRow } from '../../registry/search.js';
import { compareText } from '../../registry/versions.js';
import type { Session } from '../session.js';
import { openAvailableSources, type IndexEntry } from '../sources/merged-index.js';

const CONCURRENCY = 16;

export interface SearchResult extends Pick<
  Package,
  'name' | 'latest' | 'description' | 'keywords' | 'status' | 'deprecated'
> {
  /** The configured source that lists it. */
  source: string;
  /** The modules and exports that the query hit. */
  matches: string[];
}

function resultOf({ pkg, source }: IndexEntry, matches: string[]): SearchResult {
  const { name, latest, description, keywords, status, deprecated } = pkg;
  return { name, latest, description, keywords, status, deprecated, source: source.id, matches };
}

const byName = (a: IndexEntry, b: IndexEntry) => compareText(a.pkg.name, b.pkg.name);

/** Best first. With no words, every package by name. */
export async function search(session: Session, query: string): Promise<SearchResult[]> {
  const live = (await openAvailableSources(session)).live.sort(byName);
  if (query.trim() === '') return live.map((listed) => resultOf(listed, []));
  // The catalogue ranks by exports too, and those are in content files.
  const rows = await pLimit(CONCURRENCY).map(live, async (listed) => {
    const id = currentContents(listed.pkg)?.interface;
    const text = id && (await listed.source.content(id));
    return { ...searchRow(listed.pkg, parseInterface(text ?? '')?.modules), listed };
  });
  // The ranking ignores punctuation, so `@sea/tide` could lose to a package called `sea-tide`.
  const isDeclared = ({ listed }: { listed: IndexEntry }) =>
    query.includes('/') &&
    currentContents(listed.pkg)?.declaredName?.toLowerCase() === query.trim().toLowerCase();
  const ranked = new Set([...rows.filter(isDeclared), ...createSearch(rows)(query)]);
  return [...ranked].map((row) => resultOf(row.listed, matchedNames(row, query)));
}

/** Who provides a module, written `a/b` or `(a b)`, in its latest release. */
export async function searchModule(session: Session, written: string): Promise<SearchResult[]> {
  const index = await openAvailableSources(session);
  const module = written.replace(/[()]/g, ' ').trim().replace(/\s+/g, '/');
  const results = index
    .providersOfModule(module)
    .sort(byName)
    .map((one) => resultOf(one, one.matches));
  const modules = index.live.flatMap(({ pkg }) => currentContents(pkg)?.modules ?? []);
  const meant = results.length === 0 && nearest(module, modules, 2);
  if (meant) session.warn(`there is no module "${module}". Did you mean "${meant}"?`);
  return results;
}
