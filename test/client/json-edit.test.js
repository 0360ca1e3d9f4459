import test from 'ava';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { withEntry, withoutEntry } from '../../dist/client/project/json-edit.js';

const gap = fc.constantFrom(
  '',
  ' ',
  '\n',
  '\n  ',
  '\r\n\t',
  ' // a, }\n',
  ' /* b */',
  '/* c\n] */',
);
const gaps = fc.infiniteStream(fc.array(gap, { maxLength: 2 }).map((parts) => parts.join('')));

function layOut(entries, [open, close], trailingComma, blanks) {
  const separated = entries.flatMap((entry, at) => (at > 0 ? [',', entry] : [entry]));
  const last = trailingComma && entries.length > 0 ? [','] : [];
  const tokens = ['{', '"k":', open, ...separated, ...last, close, ',', '"z": 0', '}'];
  return tokens.map((token) => token + blanks.next().value).join('');
}

function valueOf(text) {
  const errors = [];
  const value = parse(text, errors, { allowTrailingComma: true });
  return errors.length > 0 ? text : { ...value, k: Object.entries(value.k) };
}

test('in any layout, an edit changes its one entry and leaves valid JSON', (t) => {
  const cases = [fc.nat(3), fc.nat(3), fc.boolean(), fc.boolean(), gaps];
  const holds = (size, place, isList, trailingComma, blanks) => {
    const names = ['a', 'b', 'c'].slice(0, size);
    const written = names.map((name) => (isList ? `"${name}"` : `"${name}": "${name}"`));
    const text = layOut(written, isList ? '[]' : '{}', trailingComma, blanks);
    const holding = (some) => ({
      k: some.map((name, at) => [isList ? `${at}` : name, name]),
      z: 0,
    });
    const at = Math.min(place, size);
    const added = withEntry(text, ['k'], { at, key: isList ? undefined : 'n', value: 'n' });
    t.deepEqual(valueOf(added), holding(names.toSpliced(at, 0, 'n')), text);
    if (at === size) return;
    const removed = withoutEntry(text, ['k', isList ? at : names[at]]);
    t.deepEqual(valueOf(removed), holding(names.toSpliced(at, 1)), text);
  };
  fc.assert(fc.property(...cases, holds), { seed: 11, numRuns: 5000 });
});
