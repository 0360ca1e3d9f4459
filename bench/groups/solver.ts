import { ConflictError } from '../../client/resolve/conflict.js';
import { resolve } from '../../client/resolve/resolve.js';
import { startSession } from '../../client/session.js';
import { MergedIndex } from '../../client/sources/merged-index.js';
import { parseDependencySpec } from '../../client/spec.js';
import type { Package } from '../../registry/schema.js';
import { count, duration, type BenchRow } from '../row.js';

type Ranges = Record<string, string>;

const VERSIONS = 20;

function packageOf(name: string, rangesOf: (major: number) => Ranges = () => ({})): Package {
  const versions = Array.from({ length: VERSIONS }, (_, at) => {
    const version = `${VERSIONS - at}.0`;
    const dependencies = Object.entries(rangesOf(VERSIONS - at)).map(([other, range]) => {
      return { name: other, range, declared: range, package: other };
    });
    const pin = { commit: 'c'.repeat(40), tree: 'e'.repeat(40), date: null, archive: null };
    return { version, tag: `v${version}`, ...pin, manifest: null, dependencies, modules: [] };
  });
  return {
    ...{ name, status: 'active', source: 'bench', latest: `${VERSIONS}.0`, versions },
    ...{ description: null, license: null, homepage: null, readme: null },
    ...{ keywords: [], authors: [], formerNames: [] },
    repository: { url: `https://example.org/${name}`, id: null },
  };
}

/** Each release needs the next package and four later ones, within `width` majors of its own. */
function dependencyWeb(size: number, width: number): Package[] {
  let state = 8;
  const random = (below: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
  return Array.from({ length: size }, (_, at) => {
    const later = size - at - 1;
    const targets = later > 0 ? [0, 1, 2, 3, 4].map((n) => at + 1 + (n && random(later))) : [];
    const range = (major: number) =>
      `>=${Math.max(1, major - random(width))} <${major + 1 + random(width)}`;
    const needs = (major: number) => targets.map((to) => [`p${to}`, range(major)] as const);
    return packageOf(`p${at}`, (major) => Object.fromEntries(needs(major)));
  });
}

/** Every `left` and `right` disagree about `core`, below packages that a naive search tries first. */
function buriedConflict(irrelevant: number, escape: boolean): Package[] {
  return [
    ...Array.from({ length: irrelevant }, (_, at) => packageOf(`a${at}`)),
    packageOf('top', (major): Ranges => (escape && major === 1 ? {} : { left: '*', right: '*' })),
    packageOf('left', (major) => ({ core: `>=11 <=${11 + major}` })),
    packageOf('right', (major) => ({ core: `>=${major % 10} <11` })),
    packageOf('core'),
  ];
}

async function measure(scenario: string, packages: Package[], wanted: Ranges): Promise<BenchRow> {
  const content = () => Promise.resolve(null);
  const source = { id: 'bench', location: '', isList: false, isLocal: false, packages, content };
  const specs = new Map(
    Object.entries(wanted).map(([name, text]) => [name, parseDependencySpec(text)]),
  );
  const manifest = { manifest: null, dependencies: [], modules: [] };
  const session = startSession({ project: '.', cache: '.', offline: true });
  const times: number[] = [];
  let outcome = '';
  for (let round = 0; round < 3; round++) {
    const started = performance.now();
    const index = new MergedIndex([source]);
    outcome = await resolve(session, {
      index,
      specs,
      manifest,
      trust: [],
      previous: new Map(),
    }).then(
      (solution) => `${solution.packages.size} chosen`,
      (error: unknown) => {
        if (!(error instanceof ConflictError)) throw error;
        return `conflict explained in ${error.chain.length} steps`;
      },
    );
    times.push(performance.now() - started);
  }
  const median = times.sort((a, b) => a - b)[1] ?? Infinity;
  return {
    work: `Solve ${count(packages.length)} packages of ${VERSIONS} versions: ${scenario}`,
    measured: `${duration(median)}, ${outcome}`,
    target: 'under 1 s',
    met: median < 1000,
  };
}

/** Each time is the median of three solves, from a parsed index to the chosen versions. */
export async function solverRows(): Promise<BenchRow[]> {
  const rows = [
    await measure('wide ranges', dependencyWeb(500, 20), { p0: '*' }),
    await measure('narrow ranges', dependencyWeb(500, 3), { p0: '*' }),
    await measure('the deepest held at its oldest', dependencyWeb(500, 3), {
      p0: '*',
      p499: '1.0',
    }),
  ];
  for (const [irrelevant, escape] of [
    [50, false],
    [500, false],
    [500, true],
  ] as const) {
    const packages = buriedConflict(irrelevant, escape);
    const wanted = packages.slice(0, irrelevant + 1).map(({ name }) => [name, '*'] as const);
    const scenario = `a conflict under ${irrelevant} irrelevant packages${escape ? ', with a way out' : ''}`;
    rows.push(await measure(scenario, packages, Object.fromEntries(wanted)));
  }
  return rows;
}
