import test from 'ava';
import { changelogSections, versionKeyIn } from '../../../dist/crawler/read/notes/changelog.js';

for (const [title, path, text, expected] of [
  [
    'Keep a Changelog, with its links',
    'CHANGELOG.md',
    '# Changelog\r\n## [Unreleased]\r\n- next\r\n## [1.10.0] - 2024-01-02\r\n\r\n### Added\r\n- ten [#1]\r\n## [1.1.0]\r\n- one\r\n\r\n[1.1.0]: https://x.test/1.0.0\r\n[#1]: https://x.test/1\r\n',
    {
      '1.10': '### Added\n- ten [#1]\n\n[#1]: https://x.test/1',
      'v1.1.0': '- one',
      '1.0': undefined,
    },
  ],
  [
    'a patch under a deeper heading',
    'CHANGELOG.md',
    '# [2.0.0](https://x.test/v1.0.1...v2.0.0)\nbig\n### Upgrading from 1.0.0\nhow\n## [1.0.1](x)\nsmall\n# 1.0.0\nfirst\n# Licence\nMIT',
    { '2.0.0': 'big\n### Upgrading from 1.0.0\nhow', '1.0.1': 'small', '1.0.0': 'first' },
  ],
  [
    'prereleases, code and pasted notes',
    'History.md',
    "## tide@2.0.0\n## What's Changed\n```sh\n# 1.0\n```\n## 2.0.0-rc.1\nrc\n## 1.0-2024-01-02\nold\n## 0.9\n## 0.8\nx",
    {
      '2.0': "## What's Changed\n```sh\n# 1.0\n```",
      '2.0.0rc1': 'rc',
      '1.0': 'old',
      0.9: undefined,
    },
  ],
  [
    'reStructuredText',
    'CHANGES.rst',
    'Changes\n=======\n\nVersion 1.1\n-----------\n\nFixes\n~~~~~\n`#2`_\n\n.. _#2: https://x.test\n\n1.0 (2020)\n----------\nfirst',
    { 1.1: 'Fixes\n~~~~~\n`#2`_\n\n.. _#2: https://x.test', '1.0': 'first' },
  ],
  [
    'release-plan, and build numbers',
    'CHANGELOG.md',
    '## Release (2024-10-22)\n\ntide 2.9.0 (minor)\n#### Fixed\nit\n## 2.8.0+1\nagain\n## 2.8.0\nfirst',
    { '2.9.0': 'tide 2.9.0 (minor)\n#### Fixed\nit', '2.8.0.1': 'again', '2.8.0': 'first' },
  ],
  ['Org', 'NEWS.org', '* v1.1\n** Fixed\nit\n* v1.0\nfirst', { 1.1: '** Fixed\nit' }],
  [
    'plain text',
    'NEWS',
    'Version 1.1\n  needs 1.0\n  1.0 is gone\n\n1.0 (2020)\n  first',
    { 1.1: '  needs 1.0\n  1.0 is gone', '1.0': '  first' },
  ],
]) {
  test(`sections of ${title}`, (t) => {
    const section = changelogSections(text, path);
    for (const [version, notes] of Object.entries(expected))
      t.is(section(versionKeyIn(version)), notes, version);
  });
}
