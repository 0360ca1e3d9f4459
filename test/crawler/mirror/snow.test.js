import test from 'ava';
import { execFileSync } from 'node:child_process';
import { archivesOf } from '../../../dist/registry/mirror.js';
import { Repository } from '../../support/repository.js';
import { startMirror } from './mirrored.js';

test("Snow's archive has its folders first, since snow-chibi makes none by itself", async (t) => {
  const registry = await startMirror(t);
  const files = { 'lib/sea/io/tide.sld': '(define-library (sea io tide))' };
  registry.github.add('acme/lib-tide', Repository.of({ 'v1.0': files }));
  await registry.crawl();
  const input = registry.bytesOf(archivesOf(registry.release('tide', '1.0')).at(-1));
  const lines = execFileSync('tar', ['-tzvf', '-'], { input, encoding: 'utf8' }).trim().split('\n');
  t.deepEqual(
    lines.map((line) => line.replace(/ .* /, ' ')),
    [
      'drwxr-xr-x package/',
      'drwxr-xr-x package/sea/',
      'drwxr-xr-x package/sea/io/',
      '-rw-r--r-- package/sea/io/tide.sld',
    ],
  );
});
