import test from 'ava';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { archivesOf } from '../../dist/registry/mirror.js';
import { faults } from '../support/github/index.js';
import { filesOf, startRegistry } from '../support/registry.js';
import { namedIn, storedIn } from './mirror/mirrored.js';

const name = fc.constantFrom('a', 'b', 'c');
const version = fc.constantFrom('1', '1.0', '1.1', '2.0-rc');
const outage = fc.constantFrom(
  'none',
  'none',
  'none',
  'quota',
  'listing',
  'one repository',
  'files',
);
const step = (kind, fields, weight = 1) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...fields }),
});

const history = fc.array(
  fc.oneof(
    step('tag', { name, version, reuse: fc.boolean() }, 4),
    step('untag', { name, version }, 2),
    step('rename', { name, to: fc.constantFrom('a', 'b', 'c', 'd') }, 2),
    step('replace', { name, version }, 2),
    step('remove', { name }),
    step('hide', { name }),
    step('accept', {}, 3),
    step('configure', { exclude: fc.option(name, { freq: 2 }), name, version }),
    step('crawl', { outage, name, refresh: fc.boolean() }, 6),
  ),
  { minLength: 15, maxLength: 30 },
);

/** Plays authors, an operator and GitHub, and holds each crawl against the promises. */
class World {
  excluded = null;
  /** `NAME@VERSION COMMIT` for each move that the operator accepted. */
  accepted = new Set();
  serial = 0;
  index = { packages: [] };

  constructor(registry, seen, mirror) {
    Object.assign(this, { registry, github: registry.github, seen, mirror });
    registry.configure(`mirror: ${mirror}`);
  }

  hosted(name) {
    const hosted = this.github.find(`acme/lib-${name}`);
    return hosted?.name === `lib-${name}` ? hosted : undefined;
  }

  tag({ name, version, reuse }) {
    const { git } = this.hosted(name) ?? this.registry.add(name);
    const first = [...git.objects].find(([, { type }]) => type === 'commit')?.[0];
    if (reuse && first) git.tag(`v${version}`, first);
    else git.release(`v${version}`, filesOf(`n${this.serial++}`, version));
  }

  untag({ name, version }) {
    this.hosted(name)?.git.deleteTag(`v${version}`);
  }

  rename({ name, to }) {
    if (this.hosted(name) && !this.hosted(to))
      this.github.rename(`acme/lib-${name}`, `acme/lib-${to}`);
  }

  remove({ name }) {
    if (this.hosted(name)) this.github.remove(`acme/lib-${name}`);
  }

  replace({ name, version }) {
    this.remove({ name });
    this.tag({ name, version });
  }

  hide({ name }) {
    const hosted = this.hosted(name);
    if (hosted) hosted.visibility = hosted.visibility === 'public' ? 'private' : 'public';
  }

  configure({ exclude, name, version }) {
    this.excluded = exclude;
    this.registry.configure(
      `mirror: ${this.mirror}\nexclude: [${exclude ?? ''}]\nwithdraw: [${name}@${version}]`,
    );
  }

  async accept() {
    for (const pkg of this.index.packages) {
      for (const claimant of pkg.claimants ?? []) await this.registry.accept(claimant.name);
      for (const { version, commit, movedTo } of pkg.versions.filter((one) => one.movedTo)) {
        await this.registry.accept(`${pkg.name}@${version}`);
        this.accepted.add(`${version} ${commit} ${movedTo}`);
      }
    }
    this.index = this.registry.index();
  }

  async crawl({ outage, name, refresh }) {
    const fault = {
      listing: ({ operation }) => operation === 'List' && faults.heavy502,
      'one repository': () => faults.partial(({ repository }) => repository === `acme/lib-${name}`),
      files: () => faults.partial(({ field }) => field === 'object'),
    }[outage];
    this.github.intercept = (request) => fault?.(request) || undefined;
    this.github.quota = outage === 'quota' ? { graphql: 3 } : {};
    const options = { allowRemovals: true, maxWaitSeconds: 0 };
    const { complete, changes } = await this.registry.crawl({ ...options, refresh });
    const before = this.index;
    this.index = this.registry.index();
    for (const pkg of before.packages) this.check(pkg);
    assert.deepEqual(storedIn(this.registry.data), namedIn(this.index));
    for (const [kind, list] of Object.entries(changes)) if (list.length > 0) this.seen.add(kind);
    this.seen.add(complete ? 'complete' : 'incomplete');

    const names = this.index.packages.flatMap((pkg) => [pkg.name, ...pkg.formerNames]);
    assert.equal(new Set(names).size, names.length, 'a name leads to two packages');
    if (outage !== 'none') return;
    assert.ok(complete);
    const text = this.registry.text();
    await this.registry.crawl(options);
    assert.equal(this.registry.text(), text, 'a repeated crawl changed the index');
  }

  check(before) {
    if (before.name === this.excluded) return;
    const { packages } = this.index;
    const isAccepted = (name, id) =>
      before.claimants?.some((one) => one.accepted && one.name === name && one.id === id);
    const named = packages.find((pkg) => [pkg.name, ...pkg.formerNames].includes(before.name));
    assert.ok(named, `${before.name} no longer leads anywhere`);
    if (named.repository.id !== before.repository.id) {
      assert.ok(
        isAccepted(before.name, named.repository.id),
        `${before.name} changed hands unaccepted`,
      );
      this.seen.add('taken over');
    }
    const holdsHistory = (pkg) =>
      before.versions.every((release) => {
        const { version, commit, tree } = release;
        const now = pkg.versions.find((one) => one.version === version);
        const kept = archivesOf(now ?? {}).map(({ sha256 }) => sha256);
        if (!archivesOf(release).every(({ sha256 }) => kept.includes(sha256))) return false;
        return now?.commit === commit
          ? now.tree === tree
          : this.accepted.has(`${version} ${commit} ${now?.commit}`);
      });
    // The history stays with the name, unless the name was given away and the repository renamed.
    const heirs =
      named.repository.id === before.repository.id
        ? []
        : packages.filter((pkg) => pkg.repository.id === before.repository.id);
    assert.ok([named, ...heirs].some(holdsHistory), `${before.name} lost or changed a release`);
  }
}

test('no history changes a pin without accept or loses a release without exclude', async (t) => {
  const seen = new Set();
  let played = 0;
  const play = async (steps) => {
    const cleanUps = [];
    const world = new World(
      await startRegistry({ teardown: (cleanUp) => cleanUps.push(cleanUp) }),
      seen,
      // Mirroring runs git, which is too slow for every history.
      played++ % 8 === 0,
    );
    try {
      for (const name of ['a', 'b'])
        for (const version of ['1.0', '1.1']) world.tag({ name, version });
      const crawl = { kind: 'crawl', outage: 'none' };
      for (const { kind, ...fields } of [crawl, ...steps, crawl]) await world[kind](fields);
    } finally {
      for (const cleanUp of cleanUps) await cleanUp();
    }
  };
  await fc.assert(fc.asyncProperty(history, play), {
    seed: 2026,
    includeErrorInReport: true,
    endOnFailure: true,
    numRuns: Number(process.env.MODEL_RUNS ?? 40),
  });
  const kinds = [
    'released',
    'withdrawn',
    'restored',
    'moved',
    'repinned',
    'renamed',
    'missing',
    'erased',
    'taken over',
    'incomplete',
  ];
  t.deepEqual(
    kinds.filter((kind) => !seen.has(kind)),
    [],
    'the histories never got that far',
  );
});
