// The ESLint rule that holds which file may import which. docs/architecture.md has the picture.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import ts from 'typescript';

/** Each top folder of the product, and the others that it may import. */
const LAYERS = {
  registry: [],
  transport: ['registry'],
  ecosystems: ['registry'],
  crawler: ['registry', 'transport', 'ecosystems'],
  site: ['registry', 'ecosystems'],
  client: ['registry', 'transport', 'ecosystems', 'crawler'],
  cli: ['registry', 'transport', 'crawler', 'site', 'client'],
};
const ECOSYSTEM_LISTS = ['ecosystems/list.ts', 'ecosystems/index.ts'];

/** Files are named by their path from the root, without the extension, as both .ts and .js. */
const moduleName = (path) => path.replace(/\.(tsx?|js)$/, '');
const resolveImport = (from, specifier) => moduleName(posix.join(posix.dirname(from), specifier));

/** The two folders, side by side, between which an import crosses; null if it crosses no such. */
function siblingsOf(from, to) {
  const [ours, theirs] = [from, to].map((name) => name.split('/').slice(0, -1));
  const depth = ours.findIndex((part, at) => part !== theirs[at]);
  if (depth === -1 || depth >= theirs.length) return null;
  return [ours, theirs].map((parts) => `${parts.slice(0, depth + 1).join('/')}/`);
}

/** `sources` maps each path to its text. Imports of types and dynamic imports count too. */
function importGraph(sources) {
  return new Map(
    Object.entries(sources).map(([path, text]) => [
      moduleName(path),
      ts
        .preProcessFile(text)
        .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
        .map(({ fileName }) => resolveImport(path, fileName)),
    ]),
  );
}

function shortestChain(graph, from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [name, chain] of chains) {
    if (name === to) return chain;
    for (const next of graph.get(name) ?? [])
      if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return null;
}

function layerViolation(from, to, isLoadedAtStart) {
  const [ours, theirs] = [from, to].map((name) => name.split('/')[0]);
  if (ours === theirs || !(ours in LAYERS || from === 'index')) return null;
  if (ours in LAYERS && !LAYERS[ours].includes(theirs))
    return `${ours}/ may import only: ${LAYERS[ours].join(', ') || 'its own files'}.`;
  if (theirs !== 'registry' && to !== `${theirs}/index`)
    return `Import ${theirs}/ through its index.ts.`;
  if (ours === 'client' && theirs === 'crawler' && isLoadedAtStart)
    return 'The client loads crawler/ only when it crawls: use `await import`.';
  return null;
}

/** An ecosystem's folder is one that the list imports. */
function ecosystemViolation(graph, from, to) {
  const folder = /^ecosystems\/(?!shared\/)[^/]+\//.exec(to)?.[0];
  const isListed = folder && graph.get('ecosystems/list')?.some((name) => name.startsWith(folder));
  if (!isListed || from.startsWith(folder) || ECOSYSTEM_LISTS.includes(`${from}.ts`)) return null;
  return `Only ${ECOSYSTEM_LISTS.join(' and ')} may import ${folder}. Move what is shared to ecosystems/shared/.`;
}

function cycleViolation(graph, from, to) {
  const chain = shortestChain(graph, to, from);
  return chain && `This import closes a cycle: ${[from, ...chain].join(' -> ')}.`;
}

function siblingViolation(graph, from, to) {
  const [ours, theirs] = siblingsOf(from, to) ?? [];
  // LAYERS already gives the top folders their direction.
  if (!ours || ours.slice(0, -1) in LAYERS) return null;
  for (const [name, imports] of graph) {
    const back = name.startsWith(theirs) && imports.find((other) => other.startsWith(ours));
    if (back) return `${ours} and ${theirs} import each other: ${name} imports ${back}.`;
  }
  return null;
}

function readSources(root) {
  const paths = [...Object.keys(LAYERS), 'sample', 'bench']
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((path) =>
        posix.join(folder, path.replaceAll(sep, '/')),
      ),
    )
    .filter((path) => /\.tsx?$/.test(path));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(root, path), 'utf8')]));
}

const graphs = new Map();

export const importRule = {
  create(context) {
    const root = context.cwd;
    if (!graphs.has(root)) graphs.set(root, importGraph(readSources(root)));
    const graph = graphs.get(root);
    const from = moduleName(relative(root, context.filename).replaceAll(sep, '/'));

    function check(node) {
      const specifier = node.source?.value;
      if (typeof specifier !== 'string' || !specifier.startsWith('.')) return;
      const to = resolveImport(from, specifier);
      const isLoadedAtStart =
        node.type.endsWith('Declaration') && (node.importKind ?? node.exportKind) !== 'type';
      const message =
        layerViolation(from, to, isLoadedAtStart) ??
        ecosystemViolation(graph, from, to) ??
        cycleViolation(graph, from, to) ??
        siblingViolation(graph, from, to);
      if (message) context.report({ node: node.source, message });
    }

    return {
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType':
        check,
    };
  },
};
