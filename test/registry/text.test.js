import test from 'ava';
import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { oneLine } from '../../dist/ecosystems/shared/tidy.js';
import { clip, plain, toJson, wellFormedJson } from '../../dist/registry/text.js';
import { buildSite } from '../../dist/site/index.js';
import { tagshelf } from '../support/command.js';
import { startRegistry } from '../support/registry.js';
import { Repository } from '../support/repository.js';

const PIECES = [
  'a',
  ' ',
  '\\',
  'ud83c',
  '"',
  '🌊',
  '\ud83c',
  '\udf0a',
  '\0',
  '\x1b[31m',
  '\x9b',
  '\n',
  '\u202e',
];
const texts = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 30 });
const UNFIT = /[\p{Cs}\u202e]|(?![\n\t])\p{Cc}/u;

const stringsIn = (value) =>
  value instanceof Object ? Object.entries(value).flat().flatMap(stringsIn) : [String(value)];

test('text that is cut or cleaned is well formed, and loses nothing else', (t) => {
  const holds = (text, length) => {
    const whole = text.toWellFormed();
    t.true(clip(whole, length).isWellFormed() && clip(whole, length).length <= length);
    t.true(whole.startsWith(clip(whole, length).replace(/…$/, '')));
    for (const clean of [plain(text), oneLine(text, length)]) t.notRegex(clean, UNFIT);
    t.deepEqual(JSON.parse(toJson({ [text]: [text] })), { [whole]: [whole] });
    const escaped = JSON.stringify(text).replaceAll('🌊', '\\uD83C\\uDF0A');
    t.is(JSON.parse(wellFormedJson(escaped)), whole);
  };
  fc.assert(fc.property(texts, fc.integer({ min: 1, max: 20 }), holds), { seed: 18, numRuns: 300 });
});

test('nothing ill formed reaches the index, a page, the feed or a terminal', async (t) => {
  const registry = await startRegistry(t);
  for (const [at, text] of fc.sample(texts, { seed: 18, numRuns: 8 }).entries()) {
    const long = `${'x'.repeat(at)}${'🌊'.repeat(600)}${text}`;
    const manifest = { name: text, description: at % 2 ? long : text, keywords: [text, long] };
    const files = {
      'package.json': JSON.stringify({
        ...manifest,
        license: text,
        dependencies: { [text]: text },
      }),
      'a.sld': '(define-library (a) (export |\\xd83c;|))',
    };
    registry.github.add(`acme/lib-p${at}`, Repository.of({ 'v1.0': files }));
    const bare = Repository.of({ 'v1.0': { 'package.json': `{"a": \\${text}` } });
    registry.github.add(`acme/lib-q${at}`, bare, { description: text });
  }
  await registry.crawl();
  const out = join(registry.root, 'site');
  await buildSite({ data: registry.data, out, url: 'https://acme.example/' });
  const unfit = readdirSync(out, { recursive: true }).filter((path) => {
    if (!/\.(json|html|xml|svg)$|^content\/..\/./.test(path)) return false;
    const text = readFileSync(join(out, path), 'utf8');
    if (/\.(html|xml|svg)$/.test(path)) return UNFIT.test(text);
    return !stringsIn(JSON.parse(text)).every((one) => one.isWellFormed());
  });
  t.deepEqual(unfit, []);
  const env = { XDG_CACHE_HOME: registry.root };
  const { stdout } = await tagshelf(['search', '--source', `index:${out}`], { cwd: out, env });
  t.is(stdout.split('\n').length, 17);
  t.notRegex(stdout, UNFIT);
});
