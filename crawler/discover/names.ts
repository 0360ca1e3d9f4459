import { count } from '../../registry/text.js';
import { repositoryAddress } from '../../registry/urls.js';

/** Whether a repository's URL ends in this `OWNER/REPO`. */
export const hasFullName = (url: string | undefined, fullName: string | undefined) =>
  repositoryAddress(url ?? '')
    .path.slice(-2)
    .join('/')
    .toLowerCase() === fullName?.toLowerCase();

export const hasPrefix = (name: string, prefix: string) =>
  name.toLowerCase().startsWith(prefix.toLowerCase());

/** What is likely wrong with a prefix, given the names of all the repositories that it chose from. */
export function prefixHint(prefix: string, names: string[]): string | undefined {
  if (prefix === '' || names.length === 0) return undefined;
  const next = names.filter((name) => hasPrefix(name, prefix)).map((name) => name[prefix.length]);
  const [first] = next;
  if (next.length === 0)
    return `"${prefix}" starts no name among its ${count(names.length, 'repository', 'repositories')}. Check the prefix.`;
  const lacksSeparator = first && '-_.'.includes(first) && next.every((one) => one === first);
  return lacksSeparator
    ? `its names all go on with "${first}". Make the prefix "${prefix}${first}".`
    : undefined;
}
