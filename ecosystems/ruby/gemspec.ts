import type { ManifestFormat } from '../contract.js';
import { constrained, type Requirement } from '../shared/manifest.js';
import {
  allTokens,
  asWritten,
  isCode,
  splitAt,
  statementsOf,
  type Expression,
} from '../shared/program/expressions.js';
import { Literals } from '../shared/program/literals.js';
import { tokenize } from '../shared/program/tokens.js';
import { rubyLexer } from './lexer.js';
import { gemRange } from './versions.js';

const ADDERS = ['add_dependency', 'add_runtime_dependency', 'add_development_dependency'];

/** Without an `if` or `unless` at its end: what is needed on some machines counts. */
function unconditional(value: Expression): Expression {
  const end = value.findIndex((token, at) => at > 0 && isCode(token, 'if', 'unless', 'end'));
  return end === -1 ? value : value.slice(0, end);
}

function argumentsAfter(statement: Expression, at: number): Expression[] {
  const next = statement[at + 1];
  return splitAt(next?.kind === '(' ? next.inner : unconditional(statement.slice(at + 1)), ',');
}

/** One statement may set several: `spec.summary = spec.description = "…"`. */
function fieldsSetBy(statement: Expression): [name: string, value: Expression][] {
  const names: string[] = [];
  let at = 0;
  for (; isCode(statement[at + 1], '.') && isCode(statement[at + 3], '='); at += 4) {
    names.push(statement[at + 2]?.text ?? '');
  }
  const value = unconditional(statement.slice(at));
  return names.map((name) => [name, value]);
}

/** The names that it sets, its `spec.field = value`, and its calls that add a dependency. */
function scan(text: string) {
  const tokens = tokenize(text, rubyLexer());
  const literals = new Literals();
  const fields = new Map<string, Expression>();
  const calls: { method: string; args: Expression[] }[] = [];
  const groups = [...allTokens(tokens)].map(({ inner }) => inner);
  for (const statement of [tokens, ...groups].flatMap(statementsOf)) {
    const [first, second] = statement;
    if (first?.kind === 'word' && isCode(second, '=')) {
      literals.define(first.text, statement.slice(2));
    } else if (first && isCode(second, '<<', '+=')) {
      literals.change(first.text);
    } else {
      for (const [name, value] of fieldsSetBy(statement)) fields.set(name, value);
    }
    const at = statement.findIndex((token) => isCode(token, ...ADDERS));
    const method = statement[at]?.text;
    // `respond_to? :add_runtime_dependency` calls nothing.
    if (method && !isCode(statement[at - 1], ':')) {
      calls.push({ method, args: argumentsAfter(statement, at) });
    }
    const made = statement.findIndex((token) => isCode(token, 'Specification'));
    if (made === -1 || !isCode(statement[made + 2], 'new')) continue;
    const end = statement.findIndex((token) => isCode(token, 'do') || token.kind === '{');
    const [name, version] = argumentsAfter(statement.slice(0, end < 0 ? undefined : end), made + 2);
    if (name) fields.set('name', name);
    if (version) fields.set('version', version);
  }
  return { literals, fields, calls };
}

/** As in `Common.apply(spec)`, which may add any dependency. */
function isHandedOn(text: string): boolean {
  const name = /Specification\.new\b[^|\n]{0,200}\| ?(\w+) ?\|/.exec(text)?.[1];
  const call = String.raw`^[ \t]*[\w.:]+(?:\(| )${name}[ \t]*(?:[,)]|$)`;
  return name !== undefined && new RegExp(call, 'm').test(text);
}

function gemRequirement(name: string, constraints: Expression[], literals: Literals): Requirement {
  const texts = constraints.flatMap((one) => literals.items(one)).map((one) => literals.text(one));
  if (!texts.includes(undefined)) return constrained(name, texts.join(', '), gemRange);
  return { name, range: null, declared: constraints.map(asWritten).join(', ') };
}

/** As in `require "tide/version"` and `File.read(File.expand_path("../VERSION", __dir__))`. */
function versionFiles(text: string): string[] {
  return (text.match(/^[^#\n]*\b(?:require|load|File\b).*/gm) ?? []).flatMap((line) => {
    const written = /["']([\w./-]{0,200}version(?:\.rb|\.txt)?)["']/i.exec(line)?.[1];
    if (!written) return [];
    // From a file's path, one `..` leads only to its folder.
    const path = /["'], ?__FILE__/.test(line) ? written.replace('../', '') : written;
    if (!/\brequire/.test(line)) return path;
    return `${/\brequire[ (]["']\w/.test(line) ? 'lib/' : ''}${path.replace(/\.rb$/, '')}.rb`;
  });
}

export const gemspec: ManifestFormat = {
  file: '*.gemspec',
  declaresName: true,
  read(text, stem) {
    if (!/\bSpecification\b/.test(text) || text.startsWith('---')) return null;
    const { literals, fields, calls } = scan(text);
    const field = (key: string) => literals.text(fields.get(key));
    const list = (key: string) => literals.texts(fields.get(`${key}s`) ?? fields.get(key));
    const needs = calls.map(({ method, args: [written, ...constraints] }) => {
      const name = literals.text(written) ?? '';
      return {
        ...gemRequirement(name, constraints, literals),
        dev: method.includes('development'),
      };
    });
    // A generated gemspec lists them all again, as ordinary ones, for the oldest RubyGems.
    const isGenerated = text.includes('specification_version');
    const forDevelopers = new Set(needs.filter(({ dev }) => dev).map(({ name }) => name));
    const ruby = fields.get('required_ruby_version');
    const rubyConstraints =
      ruby?.at(-1)?.kind === '(' ? splitAt(ruby.at(-1)?.inner ?? [], ',') : ruby && [ruby];
    return {
      name: field('name') ?? stem,
      ...literals.version(text, fields.get('version')),
      versionFiles: versionFiles(text),
      description: field('summary') ?? field('description'),
      license: list('license').join(', '),
      authors: list('author'),
      homepage: field('homepage'),
      dependencies: [
        ...(rubyConstraints
          ? [{ ...gemRequirement('ruby', rubyConstraints, literals), platform: true }]
          : []),
        ...needs.filter(({ name, dev }) => dev || !isGenerated || !forDevelopers.has(name)),
      ],
      dependenciesUnknown:
        needs.some(({ name, dev }) => !name && !dev) ||
        isHandedOn(text) ||
        !/Specification\s?\.\s?new\b/.test(text),
    };
  },
};
