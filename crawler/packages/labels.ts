// How the label of a tag, such as `@sea/tide` in `@sea/tide@1.2.3`, leads to a member.
import { posix } from 'node:path';
import { oneLine, type Member, type PackageIdentity } from '../../ecosystems/index.js';

type RepositoryNames = Pick<PackageIdentity, 'packageName' | 'repositoryName'>;

const NO_LABEL = ['v', 'release', 'releases', 'version'];

const folded = (name: string) => name.toLowerCase().replaceAll('_', '-');
/** `tide` for `@sea/tide`, and for Go's `example.org/sea/tide/v2`. */
const lastPart = (name: string) => folded(posix.basename(name.replace(/\/v\d+$/, '')));

/** As the index writes it. */
export function nameIn(member: { chosen: Member['chosen'] | null } | null): string | undefined {
  return oneLine(member?.chosen?.manifest?.name) || undefined;
}

const namesOf = ({ packageName, repositoryName }: RepositoryNames) => [
  folded(packageName),
  folded(repositoryName),
];

export function isNoLabel(label: string, repository: RepositoryNames): boolean {
  return [...NO_LABEL, ...namesOf(repository)].includes(folded(label));
}

export function isNamedLike(member: Member, repository: RepositoryNames): boolean {
  return namesOf(repository).includes(lastPart(nameIn(member) ?? member.directory));
}

/** By declared name, else by path, else by the last part of either. Undefined if several fit as well. */
export function findByLabel(label: string, members: Member[]): Member | undefined {
  const [whole, last] = [folded(label), lastPart(label)];
  const tests: ((member: Member) => boolean)[] = [
    (one) => one.chosen.manifest?.name === label,
    (one) => folded(one.chosen.manifest?.name ?? '') === whole,
    (one) => folded(one.directory) === whole,
    (one) => lastPart(one.chosen.manifest?.name ?? '') === last,
    (one) => lastPart(one.directory) === last,
  ];
  for (const test of tests) {
    const fitting = members.filter(test);
    if (fitting.length === 0) continue;
    const published = fitting.filter((one) => !one.isAncillary && !one.chosen.manifest?.isPrivate);
    const best = published.length > 0 ? published : fitting;
    if (best.length === 1) return best[0];
    return best.find((one) => lastPart(one.directory) === last);
  }
  return undefined;
}
