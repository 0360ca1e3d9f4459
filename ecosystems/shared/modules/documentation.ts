import type { Definition, Module } from '../../../registry/interface.js';
import { groupBy } from '../../../registry/maps.js';
import { clip, withoutControls } from '../../../registry/text.js';
import { withoutCredentials } from '../../../registry/urls.js';
import { withoutAddresses } from '../people.js';
import { oneLine } from '../tidy.js';
import type { ModuleDraft } from './includes.js';
import type { SourceTree } from './source-tree.js';

const LONGEST_DOC = 4000;
const DEEPEST = 16;
const MAX_EXPORTERS = 50;

/** Keeps the lines, without the indentation that only lines them up in the source. */
function tidyText(text: string | undefined): string | undefined {
  if (!text) return undefined;
  // Cutting at a space leaves no half of an address behind.
  const cut = text.length > LONGEST_DOC ? clip(text, LONGEST_DOC).replace(/\S{1,200}$/, '…') : text;
  const [first = '', ...rest] = withoutCredentials(withoutControls(cut))
    .split('\n')
    .map((line) => withoutAddresses(line).trimEnd());
  const indents = rest.filter(Boolean).map((line) => line.length - line.trimStart().length);
  const indent = Math.min(...indents);
  return [first, ...rest.map((line) => line.slice(indent))].join('\n').trim() || undefined;
}

function scopeOf({ parts }: ModuleDraft, tree: SourceTree) {
  const all = parts.flatMap(
    ({ docs, path }) => docs?.definitions.map((one) => ({ ...one, path })) ?? [],
  );
  tree.spendText(all.length);
  // Of several, the first that is no guess counts.
  const ranked = all
    .sort((a, b) => Number(a.isGuess ?? false) - Number(b.isGuess ?? false))
    .reverse();
  return {
    definitions: new Map(ranked.map((one) => [one.name, one])),
    renames: new Map(parts.flatMap(({ docs }) => docs?.renames ?? [])),
    imports: new Set(parts.flatMap(({ imports, reexports = [] }) => [...imports, ...reexports])),
    doc: parts.find(({ docs }) => docs?.doc)?.docs?.doc,
  };
}

/** Finds each export's definition in its module, or in one of the package's that it comes from. */
export function documented(tree: SourceTree, modules: Module[], drafts: ModuleDraft[]): Module[] {
  const scopes = new Map(drafts.map((draft) => [draft.name, scopeOf(draft, tree)]));
  const exporters = groupBy(modules, ({ exports }) => exports);

  function find(module: string, exported: string, passed: string[]): Definition | undefined {
    const scope = scopes.get(module);
    const name = scope?.renames.get(exported) ?? exported;
    const own = scope?.definitions.get(name);
    if (own || passed.length === DEEPEST) return own;
    const from = exporters
      .get(name)
      ?.slice(0, MAX_EXPORTERS)
      .find((other) => scope?.imports.has(other.name) && !passed.includes(other.name));
    return from && find(from.name, name, [...passed, module]);
  }

  return modules.map((module) => {
    const definitions = module.exports.flatMap((name): Definition[] => {
      const found = find(module.name, name, []);
      if (!found) return [];
      const { kind, path, line } = found;
      const signature = tidyText(
        found.signature
          ?.split('\n')
          .map((call) => call.replace(found.name, () => name))
          .join('\n'),
      );
      const doc = tidyText(found.doc);
      tree.spendText([name, signature, doc, path].join('').length);
      return [{ name, kind: oneLine(kind, 100), signature, doc, path, line }];
    });
    return { ...module, doc: tidyText(scopes.get(module.name)?.doc), definitions };
  });
}
