import { fault } from '../../registry/problems.js';
import type { Claimant, Fault, Package } from '../../registry/schema.js';

export function badName(name: string, origin: string): Fault {
  return fault(
    'bad-name',
    `${origin} would be the package "${name}", which is not safe as a path or in a URL.`,
    'Rename it so that, after any prefix, it starts with a letter or a digit and holds only letters, digits, ".", "_", "+" and "-".',
  );
}

export function nameTaken(name: string, origin: string, source: string, keeper: string): Fault {
  const isInOneSource = source === keeper;
  return fault(
    'name-taken',
    `${origin} of ${source} is left out, because the name ${name} goes to ${isInOneSource ? 'another entry there' : keeper}.`,
    isInOneSource
      ? 'Rename one of the two.'
      : 'Rename one of the two, or ask the operator to put this source first and accept the change.',
  );
}

export function repositoryReplaced(pkg: Package, { name, url, id }: Claimant): Fault {
  const described = (address: string, number: string | null) =>
    number === null ? address : `${address} (id ${number})`;
  const holder = described(pkg.repository?.url ?? pkg.source, pkg.repository?.id ?? null);
  const newcomer =
    described(url, id) === holder ? `another index's entry for ${url}` : described(url, id);
  return fault(
    'repository-replaced',
    `The name ${name} now belongs to ${newcomer}, but its releases came from ${holder}. Nothing is taken from the newcomer.`,
    `If the newcomer is to be trusted, the operator runs: tagshelf accept ${name}`,
  );
}
