import type { ManifestFormat } from '../contract.js';
import { isCode, splitAt, statementsOf, type Expression } from '../shared/program/expressions.js';
import { COMPUTED, Literals, type LiteralFields } from '../shared/program/literals.js';
import { lineEnd, matchAt, readString, tokenize, type Lexer } from '../shared/program/tokens.js';
import { keywordsOf, manifestOf, pythonItself, type PythonProject } from './project.js';
import { requirementLines, type PythonRequirements } from './requirements.js';

const STRING_START = /([rbuf]{0,2})("""|'''|"|')/iy;

const lexer: Lexer = (text, at) => {
  if (text[at] === '#') return { end: lineEnd(text, at) };
  const [start, prefix = '', close = ''] = matchAt(STRING_START, text, at) ?? [];
  if (!start) return null;
  const { end, token } = readString(text, at, at + start.length, { close });
  const isComputed = /f/i.test(prefix) && token.text.includes('{');
  return { end, token: isComputed ? { ...token, kind: 'computed' } : token };
};

/** `dict(a=1)` is `{a: 1}`. */
const withoutDict = (value: Expression) => (isCode(value[0], 'dict') ? value.slice(1) : value);

/** The names that a program sets, and the arguments of each of its calls of `setup`. */
function scan(text: string): { literals: Literals; calls: Expression[] } {
  const literals = new Literals();
  const calls: Expression[] = [];
  for (const statement of statementsOf(tokenize(text, lexer))) {
    for (const [at, token] of statement.entries()) {
      const [before, next] = [statement[at - 1], statement[at + 1]];
      if (token.kind !== 'word' || !next) continue;
      if (token.text === 'setup' && next.kind === '(') {
        if (!isCode(before, 'def')) calls.push(next.inner);
      } else if (at === 0 && (isCode(next, '=') || isCode(next, ':'))) {
        const equals = statement.findIndex((one) => isCode(one, '='));
        const isAssignment = equals > 0 && !isCode(token, 'else', 'try', 'except', 'finally');
        if (isAssignment) literals.define(token.text, withoutDict(statement.slice(equals + 1)));
      } else if (at === 0 || isCode(before, ':')) {
        if (isCode(next, '=', '+=', '|=', '.') || next.kind === '[') literals.change(token.text);
      }
    }
  }
  return { literals, calls };
}

/** Keyword arguments, with those of a `**name` that is a literal. */
function argumentsOf(call: Expression, literals: Literals): LiteralFields {
  const all = splitAt(call, ',').map((item) =>
    literals.fields(isCode(item[0], '**') ? item.slice(1) : item),
  );
  return {
    values: new Map(all.flatMap(({ values }) => [...values])),
    isPartial: all.some(({ isPartial }) => isPartial),
  };
}

/** Null for a script that calls no `setup`. */
export function readSetupPy(text: string): PythonProject | null {
  const { literals, calls } = scan(text);
  const call = calls.at(-1);
  if (!call) return null;
  const { values, isPartial } = argumentsOf(call, literals);
  const field = (key: string) => literals.text(values.get(key));
  const requirements = (value: Expression | undefined): PythonRequirements => {
    const lines = literals.items(value).map((item) => literals.text(item));
    return [...requirementLines(lines.join('\n')), ...(lines.includes(undefined) ? [null] : [])];
  };
  // pbr works out the arguments from other files.
  const isOpen = isPartial || values.has('pbr');
  const required = values.get('install_requires') ?? (isOpen ? COMPUTED : undefined);
  const extras = [...literals.fields(withoutDict(values.get('extras_require') ?? [])).values];
  // An extra with only a condition for its name is the old way to write a marker.
  const isMarker = ([name]: [string, Expression]) => name.startsWith(':');
  const conditional = extras.filter(isMarker).flatMap(([, value]) => requirements(value));
  const optional = extras.filter((one) => !isMarker(one));
  const author = field('author');
  return {
    name: field('name'),
    ...literals.version(text, values.get('version')),
    description: field('description'),
    license: field('license'),
    keywords: keywordsOf(literals.texts(values.get('keywords'))),
    authors: author ? [author] : undefined,
    homepage: field('url'),
    classifiers: values.has('classifiers') ? literals.texts(values.get('classifiers')) : undefined,
    python: pythonItself(field('python_requires')),
    required:
      (required ?? conditional[0]) ? [...requirements(required), ...conditional] : undefined,
    extras: optional[0] && optional.flatMap(([, value]) => requirements(value)),
    development: values.has('tests_require')
      ? requirements(values.get('tests_require'))
      : undefined,
  };
}

export const setupPy: ManifestFormat = {
  file: 'setup.py',
  declaresName: true,
  read(text) {
    const project = /\b(?:setuptools|distutils|skbuild)/.test(text) ? readSetupPy(text) : null;
    return project && manifestOf(project);
  },
};
