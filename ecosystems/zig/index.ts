import { TextError } from '../../registry/errors.js';
import type { Ecosystem, ManifestFormat } from '../contract.js';
import { constrained, languageItself, type Requirement } from '../shared/manifest.js';
import { isCode, splitAt, type Expression } from '../shared/program/expressions.js';
import { Literals } from '../shared/program/literals.js';
import { errorAt, lineEnd, readString, tokenize, type Lexer } from '../shared/program/tokens.js';
import { atLeast, exactRef } from '../shared/ranges/bounds.js';

const lexer: Lexer = (text, at) => {
  if (text.startsWith('//', at) || text.startsWith('\\\\', at)) return { end: lineEnd(text, at) };
  const quote = text[at] === '@' ? at + 1 : at;
  return text[quote] === '"' ? readString(text, at, quote + 1, { close: '"' }) : null;
};

const HOSTED_ARCHIVE =
  /^(https?:\/\/[^/]+\/[^/]+\/[^/]+)\/(?:-\/)?(?:archive|releases\/download)\/(?:refs\/(?:tags|heads)\/)?([^/]+?)(?:\.tar\.\w+$|\.zip$|\/)/;

/** The repository and ref of a git URL or a host's archive. */
function placeOf(written: string): { url: string; ref?: string } {
  const [, repository, archived] = HOSTED_ARCHIVE.exec(written) ?? [];
  if (repository) return { url: repository, ref: archived };
  const [, url = written, named, commit] =
    /^git\+([^?#]+)(?:\?ref=([^#]*))?(?:#(.*))?$/.exec(written) ?? [];
  return { url, ref: named && exactRef(named) ? named : (commit ?? named) };
}

function requirement(name: string, value: Expression, literals: Literals): Requirement {
  const { values } = literals.fields(value);
  const optional = isCode(values.get('lazy')?.[0], 'true');
  const written = literals.text(values.get('url'));
  const { url, ref } = written ? placeOf(written) : {};
  if (ref) return { ...constrained(name, ref, exactRef), url, ref, optional };
  const declared = written ?? literals.text(values.get('path')) ?? '';
  return { name, range: null, declared, url, optional };
}

const buildZigZon: ManifestFormat = {
  file: 'build.zig.zon',
  declaresName: true,
  read(text) {
    const literals = new Literals();
    const fieldsOf = (value: Expression | undefined) => {
      const { values, isPartial } = literals.fields(value);
      if (isPartial) throw errorAt(text, value?.[0]?.at ?? 0, 'expected ".{ .key = value, … }"');
      return values;
    };
    const [whole] = splitAt(tokenize(text, lexer));
    if (!whole) throw new TextError('the file is empty', 1, 1);
    const fields = fieldsOf(whole);
    const zig = literals.text(fields.get('minimum_zig_version'));
    const needs = [...fieldsOf(fields.get('dependencies'))];
    return {
      // A string, or since Zig 0.14 `.tide`.
      name: fields.get('name')?.at(-1)?.text,
      ...literals.version(text, fields.get('version')),
      dependencies: [
        ...languageItself('zig', zig, atLeast),
        ...needs.map(([name, value]) => requirement(name, value, literals)),
      ],
    };
  },
};

export const zig: Ecosystem = {
  id: 'zig',
  title: 'Zig',
  readerVersion: 2,
  manifests: [buildZigZon],
};
