import { groupBy } from '../../registry/maps.js';
import { constrained, type Requirement } from '../shared/manifest.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { pythonRange } from './ranges.js';

// https://packaging.python.org/en/latest/specifications/dependency-specifiers/
const REQUIREMENT =
  /^([a-z\d][\w.-]*)\s*(?:\[[^\]]*\]\s*)?(?:@\s*(\S+)|(?=[(<>=!~;]|$)([^;]*))(.*)$/i;
const LONGEST_LINE = 2000;

export const normalizeName = (name: string) => name.toLowerCase().replace(/[-_.]+/g, '-');

function atUrl(name: string, written: string): Requirement {
  const place = written.replace(/^git\+|[#;].*/g, '');
  const [, url = place, ref] = /^(\w+:\/\/[^/]*\/[^@]*)@(.+)$/.exec(place) ?? [];
  // Only the name tells which package of a repository is meant.
  const isWhole = /^(?:https?|ssh|git):/.test(url) && !written.includes('subdirectory=');
  return {
    name,
    range: ref ? exactRef(ref) : null,
    declared: written,
    ...(isWhole && { url, ref }),
  };
}

/** One line such as `moon[fast] >=1.2; os_name == "nt"`; null if it is none. */
export function parseRequirement(line: string): Requirement | null {
  const parts = line.length > LONGEST_LINE ? null : REQUIREMENT.exec(line.trim());
  const [, name, url, specifiers = '', marker = ''] = parts ?? [];
  if (!name) return null;
  const declared = specifiers.trim().replace(/^\((.*)\)$/, '$1');
  const requirement = url ? atUrl(name, url) : constrained(name, declared.trim(), pythonRange);
  return /\bextra\s*==/.test(marker) ? { ...requirement, optional: true } : requirement;
}

/** A package that is listed once for each kind of machine is needed in any one of those ranges. */
export function mergeAlternatives(requirements: Requirement[]): Requirement[] {
  const groups = groupBy(requirements, ({ name }) => [normalizeName(name)]);
  return [...groups.values()].flatMap((group) => {
    const [first] = group;
    if (!first || group.length === 1) return group;
    const ranges = new Set(group.map(({ range }) => range));
    const range = ranges.has(null) ? null : ranges.has('*') ? '*' : [...ranges].join(' || ');
    const declared = [...new Set(group.map((one) => one.declared || '*'))].join(' || ');
    return { ...first, range, declared: declared === '*' ? '' : declared };
  });
}

/** Null stands for requirements that are computed, or that cannot be read. */
export type PythonRequirements = (Requirement | null)[];

/** Lines as in requirements.txt. Another file that they include is not followed. */
export function requirementLines(text: string): PythonRequirements {
  const lines = text
    .replaceAll('\\\n', ' ')
    .split('\n')
    .map((line) => line.replace(/(?:^|\s)(?:#|--hash).*/, '').trim())
    .filter((line) => line !== '' && !/^(?:-[icf]|--(?!requirement|editable))/.test(line));
  const conditional = lines.filter((line) => line.includes(';')).map(parseRequirement);
  return [
    ...lines.filter((line) => !line.includes(';')).map(parseRequirement),
    ...mergeAlternatives(conditional.filter((one) => one !== null)),
    ...conditional.filter((one) => one === null),
  ];
}
