import { TextError } from '../../registry/errors.js';
import { parseVersion } from '../../registry/versions.js';
import type { ManifestFormat } from '../contract.js';
import { languageItself, type Requirement } from '../shared/manifest.js';
import { atLeast } from '../shared/ranges/bounds.js';

// https://go.dev/ref/mod#go-mod-file

interface Directive {
  verb: string;
  words: string[];
  comment: string;
  line: number;
}

const PSEUDO_VERSION = /[-.]\d{14}-([\da-f]{12})(?:\+incompatible)?$/;

/** One for each line, those in a `verb ( … )` block included. */
export function directivesOf(text: string): Directive[] {
  const directives: Directive[] = [];
  let block: { verb: string; line: number } | undefined;
  for (const [at, written] of text.split('\n').entries()) {
    const [code = '', comment = ''] = written.split('//');
    const words = code.match(/[()]|[^\s()"`]+/g) ?? [];
    const [verb = '', ...rest] = block ? [block.verb, ...words] : words;
    if (words.length === 0 || rest.join('') === '()') continue;
    if (block && words[0] === ')') block = undefined;
    else if (!block && rest[0] === '(') block = { verb, line: at + 1 };
    else directives.push({ verb, words: rest, comment: comment.trim(), line: at + 1 });
  }
  if (block) throw new TextError('this "(" is never closed', block.line);
  return directives;
}

/** A version is a minimum. A module's path ends in its major version, but for 0 and 1. */
function requirement({ words, line }: Directive): Requirement {
  const [name, declared] = words;
  if (!name || !declared || words.length > 2) {
    throw new TextError('expected a module and its version, as in "example.org/moon v1.2.0"', line);
  }
  const commit = PSEUDO_VERSION.exec(declared)?.[1];
  if (commit) return { name, range: null, declared, ref: commit };
  const major = parseVersion(declared.slice(1))?.numbers[0];
  const minimum = declared.startsWith('v') ? atLeast(declared) : null;
  if (!major || !minimum) return { name, range: null, declared, ref: declared };
  if (declared.endsWith('+incompatible')) return { name, range: minimum, declared };
  return {
    name,
    range: `${minimum} <${String(BigInt(major) + (major === '0' ? 2n : 1n))}`,
    declared,
  };
}

/** A paragraph of the comments before or beside the `module` line: https://go.dev/ref/mod#go-mod-file-module-deprecation */
function deprecation(text: string, directives: Directive[]): string | undefined {
  const at = (directives.find(({ verb }) => verb === 'module')?.line ?? 1) - 1;
  const lines = text.split('\n', at + 1);
  const first = lines.slice(0, at).findLastIndex((line) => !line.trim().startsWith('//')) + 1;
  const comments = lines.slice(first).map((line) => /\/\/(.*)/.exec(line)?.[1]?.trim() ?? '');
  const paragraph = comments
    .join('\n')
    .split('\n\n')
    .find((one) => one.startsWith('Deprecated:'));
  return paragraph?.slice('Deprecated:'.length);
}

export const goMod: ManifestFormat = {
  file: 'go.mod',
  // https://go.dev/ref/mod#vcs-dir
  folderOfVersion: (version) => /^v(?:[2-9]|[1-9]\d+)(?=\.)/.exec(`v${version}`)?.[0],
  declaresName: true,
  read(text) {
    const directives = directivesOf(text);
    const valueOf = (wanted: string) => directives.find(({ verb }) => verb === wanted)?.words[0];
    const [name, go] = [valueOf('module'), valueOf('go')];
    // A go.mod that names no module only keeps its folder out of the module around it.
    if (!name && directives.length === 0) return null;
    if (!name) throw new TextError('it has no line such as "module example.org/tide"', 1);
    // The indirect ones are what its dependencies need, as in a lock file.
    const direct = directives.filter(
      ({ verb, comment }) => verb === 'require' && !/^indirect(?:;|$)/.test(comment),
    );
    return {
      name,
      deprecated: deprecation(text, directives),
      dependencies: [
        ...languageItself('go', go, (version) => atLeast(version.replace(/(?=rc|beta)/, '-'))),
        ...direct.map(requirement),
      ],
    };
  },
};
