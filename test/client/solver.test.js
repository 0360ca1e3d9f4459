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
  const constraint = () => {
    const low = random(4);
    return between(names[random(names.length)], low, low + random(5));
  };
  const constraints = (most) => Array.from({ length: random(most + 1) }, constraint);
  const versions = (name) =>
    [4, 3, 2, 1]
      .filter(() => random(6) > 0)
      .map((version) => ({ name, version, constraints: constraints(2) }));
  const registry = new Map(names.map((name) => [name, versions(name)]));
  return { registry, constraints: [constraint(), ...constraints(2)] };
}

const inputOf = ({ registry, constraints }) => ({
  constraints,
  choices: (name) => registry.get(name),
  constraintsOf: (choice) => choice.constraints,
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

const meets = (chosen, constraint) =>
  chosen.has(constraint.package) && constraint.allows(chosen.get(constraint.package));
const works = (chosen, constraints) =>
  constraints.every((constraint) => meets(chosen, constraint)) &&
  [...chosen.values()].every((choice) =>
    choice.constraints.every((constraint) => meets(chosen, constraint)),
  );

function faultOfSolution({ registry, constraints }, chosen) {
  if (!works(chosen, constraints)) return 'a range is not met';
  const needed = new Set(constraints.map((constraint) => constraint.package));
  for (const name of needed)
    for (const constraint of chosen.get(name).constraints) needed.add(constraint.package);
  if (needed.size !== chosen.size) return 'it holds a package that nothing needs';
  for (const other of everySelection(registry)) {
    const gains = [...chosen].map(([name, { version }]) => other.get(name)?.version - version);
    const higher = gains.every((gain) => gain >= 0) && gains.some((gain) => gain > 0);
    if (higher && works(other, constraints)) return 'a higher solution exists';
  }
  return null;
}

function faultOfProof({ registry, constraints }, facts) {
  const same = (a) => (b) => a.package === b.package && a.text === b.text;
  const isTrue = ({ owner, constraint }) =>
    owner
      ? owner.choices.every((choice) => choice.constraints.some(same(constraint)))
      : constraints.includes(constraint);
  if (!facts.every(isTrue)) return 'the explanation states something false';
  for (const chosen of everySelection(registry)) {
    const holds = ({ owner, constraint }) =>
      (owner && !owner.choices.includes(chosen.get(owner.name))) || meets(chosen, constraint);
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
    const answer = solve(inputOf(world));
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
  const versions = (name, constraints) =>
    [3, 2, 1].map((version) => ({ name, version, constraints }));
  const noise = Array.from({ length: 40 }, (_, at) => [`a${at}`, versions(`a${at}`, [])]);
  const registry = new Map([
    ...noise,
    ['left', versions('left', [between('core', 2, 3)])],
    ['right', versions('right', [between('core', 1, 1)])],
  ]);
  const constraints = [...registry.keys()].map((name) => between(name, 1, 3));
  registry.set('core', versions('core', []));
  let looks = 0;
  const answer = solve({ ...inputOf({ registry, constraints }), isPreferred: () => ++looks < 0 });
  t.deepEqual(
    answer.facts.map(
      ({ owner, constraint }) => `${owner?.name ?? 'project'} ${constraint.package}`,
    ),
    ['project left', 'left core', 'project right', 'right core'],
  );
  t.true(looks < 500, `${looks} versions were considered`);
});
