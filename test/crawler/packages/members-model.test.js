import test from 'ava';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { faults } from '../../support/github/index.js';
import { npm, startMonorepo, workspace } from './monorepos.js';

const which = fc.nat(3);
const step = (kind, fields, weight = 1) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...fields }),
});

const history = fc.array(
  fc.oneof(
    step('appear', {}, 2),
    step('move', { which }, 2),
    step('rename', { which }, 2),
    step('vanish', { which }),
    step('release', { which, style: fc.constantFrom('NAME@', 'NAME-v', 'packages/FOLDER/v') }, 5),
    step('releaseAll', {}, 2),
    step('untag', { which }),
    step('moveTag', { which }),
    step(
      'crawl',
      {
        outage: fc.constantFrom('none', 'none', 'none', 'quota', 'files'),
        tags: fc.constantFrom('auto', 'auto', 'auto', 'v'),
        forget: fc.boolean(),
      },
      5,
    ),
  ),
  { minLength: 15, maxLength: 30 },
);

/** Plays the authors of a monorepo, who know which member each tag is of. */
class Monorepo {
  members = [];
  /** Each tag, with its commit and the members that it releases, as they were then. */
  tags = [];
  serial = 0;
  index = { packages: [] };

  constructor(registry, seen) {
    Object.assign(this, { registry, git: registry.git, seen });
  }

  pick(which, list = this.members) {
    return list[which % list.length];
  }

  appear() {
    const id = this.serial++;
    this.members.push({ id, name: `n${id}`, folder: `f${id}`, version: '0.0.1' });
  }

  /** Name and folder change in separate releases, or nothing would tie the two together. */
  change(which, field, value) {
    const member = this.pick(which);
    member[field] = value;
    this.release({ which, style: 'NAME@' });
  }

  move({ which }) {
    this.change(which, 'folder', `f${this.serial++}`);
  }

  rename({ which }) {
    this.change(which, 'name', `n${this.serial++}`);
  }

  vanish({ which }) {
    // With one member left, a tag with no label would give it the repository's name.
    if (this.members.length <= 2) return;
    this.members = this.members.filter((member) => member !== this.pick(which));
    this.seen.add('vanished');
  }

  commit() {
    const manifests = this.members.map(({ name, folder, version }) => [
      `packages/${folder}/package.json`,
      npm(name, version),
    ]);
    return this.git.commit(workspace({}, Object.fromEntries(manifests)));
  }

  publish(members, prefix) {
    const version = `1.${this.serial++}.0`;
    for (const member of members) member.version = version;
    const [tag, commit] = [prefix + version, this.commit()];
    this.git.tag(tag, commit);
    this.tags.push({ tag, commit, version, members: structuredClone(members) });
  }

  release({ which, style }) {
    const member = this.pick(which);
    this.publish([member], style.replace('NAME', member.name).replace('FOLDER', member.folder));
  }

  releaseAll() {
    this.publish(this.members, 'v');
  }

  /** A tag that a crawl has listed, since what no crawl saw is promised to nobody. */
  listedTag(which) {
    return this.pick(
      which,
      this.tags.filter(({ isListed, isGone }) => isListed && !isGone),
    );
  }

  untag({ which }) {
    const tag = this.listedTag(which);
    if (!tag) return;
    this.git.deleteTag(tag.tag);
    tag.isGone = true;
  }

  moveTag({ which }) {
    const tag = this.listedTag(which);
    if (tag) this.git.tag(tag.tag, this.commit());
  }

  async crawl({ outage, tags, forget }) {
    const { github, data, crawl, text } = this.registry;
    const failing = faults.partial(({ field }) => field === 'object');
    github.intercept = () => (outage === 'files' ? failing : undefined);
    github.quota = outage === 'quota' ? { graphql: 4 } : {};
    if (forget) rmSync(`${data}/tags.json`, { force: true });
    const options = { tags, maxWaitSeconds: 0 };
    const { complete, changes } = await crawl(options);
    const before = this.index;
    this.index = this.registry.index();
    for (const pkg of before.packages) this.checkKept(pkg);
    for (const [kind, list] of Object.entries(changes)) if (list.length > 0) this.seen.add(kind);
    this.seen.add(complete ? 'complete' : 'incomplete');
    if (outage !== 'none') return;

    assert.ok(complete);
    if (tags === 'auto') this.checkListed();
    const written = text();
    await crawl(options);
    assert.equal(text(), written, 'a repeated crawl changed the index');
  }

  checkKept({ name, versions }) {
    const now = this.index.packages.find((pkg) => [pkg.name, ...pkg.formerNames].includes(name));
    assert.ok(now, `${name} no longer leads anywhere`);
    const pin = (one) => [one.version, one.commit, one.tree, one.directory].join(' ');
    const pins = now.versions.map(pin);
    for (const release of versions)
      assert.ok(pins.includes(pin(release)), `${name} lost ${pin(release)}`);
  }

  /** Each member is one package, under its last name, with exactly its own releases. */
  checkListed() {
    const expected = new Map();
    for (const tag of this.tags) {
      for (const { id, name, folder } of tag.members) {
        const release = `${tag.version} ${tag.commit} packages/${folder} ${Boolean(tag.isGone)}`;
        expected.set(id, [name, [release, ...(expected.get(id)?.[1] ?? [])]]);
      }
      tag.isListed = true;
    }
    const listed = this.index.packages
      .filter(({ member }) => member)
      .map(({ name, versions }) => [
        name,
        versions.map(
          (one) => `${one.version} ${one.commit} ${one.directory} ${Boolean(one.withdrawn)}`,
        ),
      ]);
    assert.deepEqual(Object.fromEntries(listed), Object.fromEntries(expected.values()));
  }
}

test('members that appear, move, are renamed and vanish each keep their own releases', async (t) => {
  const seen = new Set();
  const play = async (steps) => {
    const cleanUps = [];
    const registry = await startMonorepo({ teardown: (cleanUp) => cleanUps.push(cleanUp) }, {});
    const monorepo = new Monorepo(registry, seen);
    const start = ['appear', 'appear', 'releaseAll'].map((kind) => ({ kind }));
    const crawl = { kind: 'crawl', outage: 'none', tags: 'auto' };
    try {
      for (const { kind, ...fields } of [...start, crawl, ...steps, crawl])
        await monorepo[kind](fields);
    } finally {
      for (const cleanUp of cleanUps) await cleanUp();
    }
  };
  await fc.assert(fc.asyncProperty(history, play), {
    seed: 2026,
    includeErrorInReport: true,
    endOnFailure: !process.env.MODEL_RUNS,
    numRuns: Number(process.env.MODEL_RUNS ?? 20),
  });
  const kinds = ['released', 'withdrawn', 'moved', 'renamed', 'vanished', 'incomplete'];
  t.deepEqual(
    kinds.filter((kind) => !seen.has(kind)),
    [],
    'the histories never got that far',
  );
});
