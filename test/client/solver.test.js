import test from 'ava';
import { solve } from '../../dist/client/solver/solve.js';

function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

const between = (name, low, high) => ({
  package: name,
  text: `${low}..${high}`,
  allows: ({ version }) => version >= low && version <= high,
});

/** Up to 6 packages of up to 4 versions, with cycles, needs of oneself and impossible ranges. */
function randomRegistry(random) {
  const names = [...'abcdef'].slice(0, 2 + random(5));
  const need = () => {
    const low = random(4);
    return between(names[random(names.length)], low, low + random(5));
  };
  const needs = (most) => Array.from({ length: random(most + 1) }, need);
  const versions = (name) =>
    [4, 3, 2, 1].filter(() => random(6) > 0).map((version) => ({ name, version, needs: needs(2) }));
  const registry = new Map(names.map((name) => [name, versions(name)]));
  return { registry, needs: [need(), ...needs(2)] };
}

const puzzleOf = ({ registry, needs }) => ({
  needs,
  choices: (name) => registry.get(name),
  needsOf: (choice) => choice.needs,
});

function* everySelection(registry, names = [...registry.keys()], chosen = new Map()) {
  if (names.length === 0) return yield chosen;
  const [name, ...rest] = names;
  yield* everySelection(registry, rest, chosen);
  for (const choice of registry.get(name)) {
    yield* everySelection(registry, rest, chosen.set(name, choice));
  }
  chosen.delete(name);
}

const meets = (chosen, need) => chosen.has(need.package) && need.allows(chosen.get(need.package));
const works = (chosen, needs) =>
  needs.every((need) => meets(chosen, need)) &&
  [...chosen.values()].every((choice) => choice.needs.every((need) => meets(chosen, need)));

function faultOfSolution({ registry, needs }, chosen) {
  if (!works(chosen, needs)) return 'a range is not met';
  const needed = new Set(needs.map((need) => need.package));
  for (const name of needed) for (const need of chosen.get(name).needs) needed.add(need.package);
  if (needed.size !== chosen.size) return 'it holds a package that nothing needs';
  for (const other of everySelection(registry)) {
    const gains = [...chosen].map(([name, { version }]) => other.get(name)?.version - version);
    const higher = gains.every((gain) => gain >= 0) && gains.some((gain) => gain > 0);
    if (higher && works(other, needs)) return 'a higher solution exists';
  }
  return null;
}

function faultOfProof({ registry, needs }, facts) {
  const same = (a) => (b) => a.package === b.package && a.text === b.text;
  const isTrue = ({ owner, need }) =>
    owner ? owner.choices.every((choice) => choice.needs.some(same(need))) : needs.includes(need);
  if (!facts.every(isTrue)) return 'the explanation states something false';
  for (const chosen of everySelection(registry)) {
    const holds = ({ owner, need }) =>
      (owner && !owner.choices.includes(chosen.get(owner.name))) || meets(chosen, need);
    // True facts that no selection meets also prove that there is no solution.
    if (facts.every(holds)) return 'the explanation leaves a way out';
  }
  return null;
}

test('agrees with brute force on 1,000 seeded registries', (t) => {
  const random = seeded(8);
  const faults = [];
  let solved = 0;
  for (let round = 0; round < 1000; round++) {
    const world = randomRegistry(random);
    const answer = solve(puzzleOf(world));
    const fault = answer.solved
      ? faultOfSolution(world, answer.chosen)
      : faultOfProof(world, answer.facts);
    if (fault) faults.push(`registry ${round}: ${fault}`);
    solved += Number(answer.solved);
  }
  t.deepEqual(faults, []);
  t.true(solved > 250 && solved < 750, `both outcomes are well covered (${solved} solved)`);
});

test('a conflict under 40 irrelevant packages is met once, and explained without them', (t) => {
  const versions = (name, needs) => [3, 2, 1].map((version) => ({ name, version, needs }));
  const noise = Array.from({ length: 40 }, (_, at) => [`a${at}`, versions(`a${at}`, [])]);
  const registry = new Map([
    ...noise,
    ['left', versions('left', [between('core', 2, 3)])],
    ['right', versions('right', [between('core', 1, 1)])],
  ]);
  const needs = [...registry.keys()].map((name) => between(name, 1, 3));
  registry.set('core', versions('core', []));
  let looks = 0;
  const answer = solve({ ...puzzleOf({ registry, needs }), isPreferred: () => ++looks < 0 });
  t.deepEqual(
    answer.facts.map(({ owner, need }) => `${owner?.name ?? 'project'} ${need.package}`),
    ['project left', 'left core', 'project right', 'right core'],
  );
  t.true(looks < 500, `${looks} versions were considered`);
});
