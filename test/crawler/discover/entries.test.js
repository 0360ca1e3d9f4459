import test from 'ava';
import {
  isHousekeeping,
  parseExternal,
} from '../../../dist/crawler/discover/lists/externals-file.js';
import { namedByUrl } from '../../../dist/registry/archive-name.js';

test("an archive's address suggests a name and a version", (t) => {
  for (const [path, name, version] of [
    ['tide-1.2.tar.gz', 'tide', '1.2'],
    ['a/tide_v1.2.TGZ?download=1', 'tide', '1.2'],
    ['tide-tables-2.0.0-beta.1.tgz', 'tide-tables', '2.0.0-beta.1'],
    ['srfi-1-2.0.tar.gz', 'srfi-1', '2.0'],
    ['utf8-20250101.tar.gz', 'utf8', '20250101'],
    ['tide-1.0%2B5.tar.gz', 'tide', '1.0+5'],
    ['tide.tar.gz', 'tide', null],
    ['tide/1.2.tar.gz', 'tide', '1.2'],
    ['acme/tide/archive/refs/tags/v1.2.tar.gz', 'tide', '1.2'],
    ['acme/tide/archive/main.tar.gz', 'tide', null],
    ['acme/tide/tarball/v1.2', 'tide', '1.2'],
    ['acme/tide/tarball/3c05a60', 'tide', null],
    ['acme/tide/-/archive/v1.2/tide-v1.2.tar.gz', 'tide', '1.2'],
    ['acme/tide/releases/download/v1.2/source.tar.gz', 'tide', '1.2'],
  ]) {
    t.deepEqual(namedByUrl(`https://host.example/${path}`), { name, version }, path);
  }
});

test("an externals repository's own files are not packages", (t) => {
  const own = ['README', 'readme.md', 'README.ja.txt', 'Licence.txt', 'LICENSE-MIT', '.gitignore'];
  const packages = ['license-checker', 'readme-tools', 'notice', 'lunr.js', 'security'];
  t.deepEqual([...own, ...packages].filter(isHousekeeping), own);
});

const LIST = 'https://lists.example/externals';
const URL = 'https://host.example/acme/tide';

test('an externals file holds one URL among comments', (t) => {
  for (const [text, url, isArchive] of [
    [`\n# Tide\n;; tables\n// too\n\t${URL}  # here\n\n`, URL, false],
    [`\u200b${URL}\u00a0\n\x1a`, URL, false],
    [`${URL}-1.tgz`, `${URL}-1.tgz`, true],
    [`${URL}/tarball/v1`, `${URL}/tarball/v1`, true],
    [`archive:${URL}`, URL, true],
    [`git: ${URL}.tgz`, `${URL}.tgz`, false],
  ]) {
    t.deepEqual(parseExternal(text, LIST).value, { url, isArchive }, text);
  }
  for (const [text, message] of [
    ['# nothing', /no URL/],
    [`${URL}\n${URL}2`, /more than one/],
    ['git://host.example/tide', /not an http/],
    ['me:secret@host.example/tide', /^The URL is not an http/],
    ['http://me:secret@10.0.0.1/tide', /^The URL http:\/\/10\.0\.0\.1\/tide leads to/],
  ]) {
    t.regex(parseExternal(text, LIST).fault.message, message);
  }
});
