import { fault } from '../../registry/problems.js';
import type { Fault } from '../../registry/schema.js';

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

const LEAVE_OUT =
  'or have the operator map its tags to no folder, under "tagFolders" in registry.yml.';

export function badMemberName(name: string, url: string): Fault {
  return fault(
    'bad-name',
    `A package in ${url} would be the package "${name}", which is not safe as a path or in a URL.`,
    `Declare a name of letters, digits, ".", "_", "+" and "-" in its next release, ${LEAVE_OUT}`,
  );
}

export function memberNameTaken(name: string, url: string, holder: string): Fault {
  const other = url === holder ? 'another package there' : holder;
  return fault(
    'name-taken',
    `A package in ${url} cannot have the name ${name}, because it goes to ${other}.`,
    `Give one of the two another name, ${LEAVE_OUT}`,
  );
}
