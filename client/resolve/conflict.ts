import { TagshelfError } from '../../registry/errors.js';
import { append } from '../../registry/maps.js';
import { count } from '../../registry/text.js';
import { labelOf } from '../project/lock.js';
import type { Fact, Constraint } from '../solver/incompatibility.js';
import { isPrerelease, type Choice, type PackageOrigin } from './choice.js';

const SHORT_CHAIN = 8;
const MAX_STEPS = 24;
const MAX_VERSIONS = 6;

/** No set of versions meets every range. */
export class ConflictError extends TagshelfError {
  override name = 'ConflictError';

  /** `chain` holds constraints that cannot all be met, such as `left 2.0 needs core >=2`. */
  constructor(readonly chain: string[]) {
    const rest = chain.length - MAX_STEPS;
    const steps = [...chain.slice(0, MAX_STEPS), ...(rest > 0 ? [count(rest, 'more step')] : [])];
    const fix = chain.length > 1 ? 'Loosen or drop one of these' : 'Ask for what there is';
    super(`no set of versions works: ${steps.join('; ')}. ${fix}; nothing was changed.`);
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

function whyNone(
  constraint: Constraint<Choice>,
  { choices, withdrawn, whyEmpty, repository }: PackageOrigin,
  isChangeable: boolean,
): string {
  const name = constraint.package;
  const gone = withdrawn.filter((choice) => constraint.allows(choice));
  if (whyEmpty) return whyEmpty;
  if (gone.length > 0) return `${name} ${versionsText(gone, withdrawn)} was withdrawn`;
  const labels = choices.map(({ entry }) => labelOf(entry));
  const prefix = repository?.source === null ? `${name}@${repository.url}#` : `${name}@`;
  if (labels.length === 0) return `${name} has no release (${prefix}HEAD is its default branch)`;
  // Asking for a pre-release does not help where another package's range excludes it.
  if (choices.every(isPrerelease) && (isChangeable || constraint.text === '*'))
    return `${name} has only pre-releases (ask for ${prefix}${labels[0] ?? ''})`;
  const older = labels.length > MAX_VERSIONS ? ` and ${labels.length - MAX_VERSIONS} older` : '';
  return `${name} has only ${labels.slice(0, MAX_VERSIONS).join(', ')}${older}`;
}

/** Says once what many versions need of one package, each with a range of its own. */
function mergeFacts(
  facts: Fact<Choice>[],
  originOf: (name: string) => PackageOrigin,
): Fact<Choice>[] {
  const groups = new Map<string, Fact<Choice>[]>();
  for (const fact of facts) {
    const key = `${fact.owner?.name ?? ''} ${fact.constraint.package}`;
    append(groups, key, fact);
  }
  return [...groups.values()].flatMap((group) => {
    const [first] = group;
    if (!first?.owner || group.length < 3) return group;
    const allows = (choice: Choice) => group.some(({ constraint }) => constraint.allows(choice));
    const { choices } = originOf(first.constraint.package);
    const text = versionsText(choices.filter(allows), choices) || 'in other versions';
    const owner = { ...first.owner, choices: group.flatMap((fact) => fact.owner?.choices ?? []) };
    return { owner, constraint: { package: first.constraint.package, text, allows } };
  });
}

/** `>=1` seems to allow 2.0-rc.1, so a conflict that the pre-release rule causes must state it. */
function prereleaseNote(
  constraint: Constraint<Choice>,
  facts: Fact<Choice>[],
  { choices }: PackageOrigin,
): string {
  if (choices.some((choice) => isPrerelease(choice) && constraint.allows(choice))) return '';
  const [wanted] = facts
    .filter((fact) => fact.constraint.package === constraint.package)
    .map((fact) => choices.filter((choice) => fact.constraint.allows(choice)))
    .flatMap((allowed) => (allowed.every(isPrerelease) ? allowed : []));
  if (!wanted) return '';
  const unless = ` unless the project asks for ${constraint.package}@${labelOf(wanted.entry)}`;
  return `, which takes no pre-release${constraint.text === '*' ? unless : ''}`;
}

/** `declared` holds the constraints that come from the project's manifest, not from `tagshelf.json`. */
export function conflictOf(
  facts: Fact<Choice>[],
  originOf: (name: string) => PackageOrigin,
  declared: Constraint<Choice>[],
) {
  const told = facts.length > SHORT_CHAIN ? mergeFacts(facts, originOf) : facts;
  const steps = told.map(({ owner, constraint }) => {
    const who = owner
      ? `${owner.name} ${versionsText(owner.choices, originOf(owner.name).choices)}`
      : `the project${declared.includes(constraint) ? "'s manifest" : ''}`;
    const origin = originOf(constraint.package);
    const isPossible = origin.choices.some((choice) => constraint.allows(choice));
    const what =
      constraint.text === '*' ? constraint.package : `${constraint.package} ${constraint.text}`;
    const note = isPossible
      ? prereleaseNote(constraint, told, origin)
      : `, but ${whyNone(constraint, origin, !owner && !declared.includes(constraint))}`;
    return `${who} needs ${what}${note}`;
  });
  return new ConflictError([...new Set(steps)]);
}
