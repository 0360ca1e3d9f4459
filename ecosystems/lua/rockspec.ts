import { compareText } from '../../registry/versions.js';
import type { ManifestFormat } from '../contract.js';
import { constrained, forDevelopment, withPlatform, type Requirement } from '../shared/manifest.js';
import { isCode, pairOf, statementsOf, type Expression } from '../shared/program/expressions.js';
import { Literals } from '../shared/program/literals.js';
import {
  lineEnd,
  matchAt,
  readString,
  tokenize,
  tokenOf,
  type Lexer,
} from '../shared/program/tokens.js';
import { rockRange } from './versions.js';

const LONG_BRACKET = /(--)?\[(=*)\[/y;

const lexer: Lexer = (text, at) => {
  const [start, isComment, level = ''] = matchAt(LONG_BRACKET, text, at) ?? [];
  if (start) {
    const string = readString(text, at, at + start.length, { close: `]${level}]`, isRaw: true });
    return isComment ? { end: string.end } : string;
  }
  if (text.startsWith('--', at) || text.startsWith('#!', at)) return { end: lineEnd(text, at) };
  const close = text.charAt(at);
  return close === '"' || close === "'" ? readString(text, at, at + 1, { close }) : null;
};

function assignmentsIn(text: string): Literals {
  const literals = new Literals();
  for (const statement of statementsOf(tokenize(text, lexer))) {
    const own = isCode(statement[0], 'local') ? statement.slice(1) : statement;
    const pair = pairOf(own);
    if (pair && isCode(own[1], '=')) literals.define(...pair);
    // Any other statement that names a table may add to it, as `table.insert` does.
    else {
      const tokens = own.flatMap((token) => [token, ...token.inner]);
      for (const { text: name } of tokens) if (name.endsWith('dependencies')) literals.change(name);
    }
  }
  return literals;
}

/** `moon >= 1.2`, with those of every platform. Null stands for one that is computed. */
function requirements(table: Expression, literals: Literals, depth = 0): (Requirement | null)[] {
  return literals.items(table).flatMap((item) => {
    const nested = pairOf(item)?.[1];
    if (nested && depth < 2) return requirements(nested, literals, depth + 1);
    const line = literals.text(item)?.trim() ?? '';
    const [written, name] = /^(?:[\w.-]+\/)?([\w.-]+)/.exec(line) ?? [];
    return written && name ? constrained(name, line.slice(written.length).trim(), rockRange) : null;
  });
}

/** `tide` for `tide-1.2-1` and `tide-scm-1`. */
const rockOf = (file: string) => file.replace(/-[^-]+-\d+(?:\.rockspec)?$/, '');
const sortable = (file: string) => file.replace(/\d+/g, (digits) => digits.padStart(20, '0'));

export const ROCKSPEC_FOLDER = /(?:^|\/)rock(?:specs?|s)$/;

export const rockspec: ManifestFormat = {
  file: '*.rockspec',
  folders: ROCKSPEC_FOLDER,
  // The shortest name is the main rock's. Of its versions, `scm` and `dev` sort above the numbers.
  compareFiles: (a, b) =>
    rockOf(a).length - rockOf(b).length || compareText(sortable(b), sortable(a)),
  declaresName: true,
  // Its version is not given: one is often written after its tag, or stands for the newest commit.
  read(text, stem) {
    const literals = assignmentsIn(text);
    const global = (name: string) => [tokenOf('word', name, 0)];
    if (!literals.has('package')) return null;
    const about = literals.fields(global('description')).values;
    const field = (key: string) => literals.text(about.get(key));
    const section = (key: string) => (literals.has(key) ? requirements(global(key), literals) : []);
    const needs = [...section('dependencies'), ...section('build_dependencies')];
    const forTests = section('test_dependencies').flatMap((one) =>
      one ? forDevelopment(one) : [],
    );
    return {
      name: literals.text(global('package')) ?? rockOf(stem),
      description: field('summary') ?? field('detailed'),
      license: field('license'),
      keywords: literals.texts(about.get('labels')),
      authors: literals.texts(about.get('maintainer')),
      homepage: field('homepage'),
      dependencies: withPlatform([...needs.filter((one) => one !== null), ...forTests], /^lua$/i),
      dependenciesUnknown: needs.includes(null),
    };
  },
};
