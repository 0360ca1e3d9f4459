import { TagshelfError } from '../../registry/errors.js';
import { append } from '../../registry/maps.js';
import { count } from '../../registry/text.js';
import { labelOf } from '../project/lock.js';
import type { Fact, Need } from '../solver/puzzle.js';
import type { Choice, Origin } from './choice.js';

const SHORT_CHAIN = 8;
const MAX_STEPS = 24;
const MAX_VERSIONS = 6;

/** No set of versions meets every range. */
export class ConflictError extends TagshelfError {
  override name = 'ConflictError';

  /** `chain` holds needs that cannot all be met, such as `left 2.0 needs core >=2`. */
  constructor(readonly chain: string[]) {
    const rest = chain.length - MAX_STEPS;
    const steps = [...chain.slice(0, MAX_STEPS), ...(rest > 0 ? [count(rest, 'more step')] : [])];
    const fix = chain.length > 1 ? 'Loosen or drop one of these; nothing' : 'Nothing';
    super(`no set of versions works: ${steps.join('; ')}. ${fix} was changed.`);
  }
}

/** `1.0, 1.2 to 1.9`: lowest first, with each run of neighbours as its two ends. */
function versionsText(some: Choice[], all: Choice[]): string {
  const wanted = new Set(some);
  const runs: string[][] = [[]];
  for (const choice of all.toReversed()) {
    if (wanted.has(choice)) runs.at(-1)?.push(labelOf(choice.entry));
    else runs.push([]);
  }
  return runs
    .flatMap((run) => (run.length > 2 ? `${run[0] ?? ''} to ${run.at(-1) ?? ''}` : run))
    .join(', ');
}

const isPrerelease = ({ version }: Choice) => Boolean(version?.prerelease.length);

function whyNone(need: Need<Choice>, { choices, withdrawn, lack }: Origin): string {
  const name = need.package;
  const gone = withdrawn.filter((choice) => need.allows(choice));
  if (lack) return lack;
  if (gone.length > 0) return `${name} ${versionsText(gone, withdrawn)} was withdrawn`;
  const labels = choices.map(({ entry }) => labelOf(entry));
  if (labels.length === 0) return `${name} has no release (${name}@HEAD is its default branch)`;
  if (choices.every(isPrerelease))
    return `${name} has only pre-releases (ask for ${name}@${labels[0] ?? ''})`;
  const older = labels.length > MAX_VERSIONS ? ` and ${labels.length - MAX_VERSIONS} older` : '';
  return `${name} has only ${labels.slice(0, MAX_VERSIONS).join(', ')}${older}`;
}

/** Says once what many versions need of one package, each with a range of its own. */
function summed(facts: Fact<Choice>[], originOf: (name: string) => Origin): Fact<Choice>[] {
  const groups = new Map<string, Fact<Choice>[]>();
  for (const fact of facts) {
    const key = `${fact.owner?.name ?? ''} ${fact.need.package}`;
    append(groups, key, fact);
  }
  return [...groups.values()].flatMap((group) => {
    const [first] = group;
    if (!first?.owner || group.length < 3) return group;
    const allows = (choice: Choice) => group.some(({ need }) => need.allows(choice));
    const { choices } = originOf(first.need.package);
    const text = versionsText(choices.filter(allows), choices) || 'in other versions';
    const owner = { ...first.owner, choices: group.flatMap((fact) => fact.owner?.choices ?? []) };
    return { owner, need: { package: first.need.package, text, allows } };
  });
}

/** `>=1` seems to allow 2.0-rc.1, so a chain that turns on that rule has to state it. */
function prereleaseNote(need: Need<Choice>, facts: Fact<Choice>[], { choices }: Origin): string {
  if (choices.some((choice) => isPrerelease(choice) && need.allows(choice))) return '';
  const [wanted] = facts
    .filter((fact) => fact.need.package === need.package)
    .map((fact) => choices.filter((choice) => fact.need.allows(choice)))
    .flatMap((allowed) => (allowed.every(isPrerelease) ? allowed : []));
  if (!wanted) return '';
  const unless = ` unless the project asks for ${need.package}@${labelOf(wanted.entry)}`;
  return `, which takes no pre-release${need.text === '*' ? unless : ''}`;
}

/** `declared` holds the needs that come from the project's manifest, not from `tagshelf.json`. */
export function conflictOf(
  facts: Fact<Choice>[],
  originOf: (name: string) => Origin,
  declared: Need<Choice>[],
) {
  const told = facts.length > SHORT_CHAIN ? summed(facts, originOf) : facts;
  const steps = told.map(({ owner, need }) => {
    const who = owner
      ? `${owner.name} ${versionsText(owner.choices, originOf(owner.name).choices)}`
      : `the project${declared.includes(need) ? "'s manifest" : ''}`;
    const origin = originOf(need.package);
    const isPossible = origin.choices.some((choice) => need.allows(choice));
    const what = need.text === '*' ? need.package : `${need.package} ${need.text}`;
    const note = isPossible ? prereleaseNote(need, told, origin) : `, but ${whyNone(need, origin)}`;
    return `${who} needs ${what}${note}`;
  });
  return new ConflictError([...new Set(steps)]);
}
