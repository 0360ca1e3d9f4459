// One registry with a package in every state, and markup in every field that an author controls.
import { dataFiles, idOf, needs, pkg, release } from './registry.js';

export const MARKUP = `"'><script>alert(1)</script><img src=x onerror=alert(1)>]]>&`;
const LONG = 'w'.repeat(90);

const README = `# Tide [![build](https://badges.example/b.svg)](https://ci.example)

See [usage](#usage) and [the guide](docs/guide.md).[^1] ${LONG}

<img src="wide.png" width="3000" alt="A chart">

## Usage

\`\`\`scheme
(define (high port) "${LONG}") ; 42
\`\`\`

| Port | ${LONG} |
|:-:|--:|
| Brest | 7.1 |

The range is $h_1 - h_0$:

$$\\sum_{i=1}^n \\frac{a_i}{2}$$

- [x] Tables
- [ ] Currents

${['NOTE', 'TIP', 'IMPORTANT', 'WARNING', 'CAUTION'].map((kind) => `> [!${kind}]\n> Mind the [tide](https://sea.example).\n`).join('\n')}
[^1]: Twice a day.
`;

const member = (name, fields) =>
  pkg(`sea-${name}`, {
    ecosystem: 'npm',
    repository: { url: 'https://github.com/acme/sea', id: '2' },
    ...fields,
  });
const inFolder = (version, fields) =>
  release(version, {
    tag: `@sea/wave@${version}`,
    directory: 'packages/wave',
    manifest: 'package.json',
    ...fields,
  });

const packages = [
  pkg('archive', { status: 'archived', deprecated: 'Use tide.', license: 'ISC' }),
  pkg('control', {
    versions: [release('1.0', { exports: { 'srfi/1': ['call/cc', 'string->list'] } })],
  }),
  pkg('draft', { versions: [], readme: 'Soon.' }),
  pkg('gone', { status: 'missing', readme: 'A private note.' }),
  pkg('json', { keywords: ['i/o'] }),
  pkg('json-schema', { keywords: ['i/o', 'json'], license: 'MIT OR ISC' }),
  pkg(LONG, { description: LONG, keywords: [LONG], license: LONG }),
  pkg('markup', {
    description: MARKUP,
    license: MARKUP,
    keywords: [MARKUP, 'C++', '../../up', '..'],
    authors: [MARKUP],
    homepage: 'javascript:alert(1)',
    repository: { url: 'javascript:alert(1)', id: null },
    readme: `${MARKUP}\n\n[x](javascript:alert(1))`,
    deprecated: MARKUP,
    versions: [
      release('2.0', {
        archive: 'javascript:alert(1)',
        tag: MARKUP,
        exports: { [MARKUP]: [MARKUP] },
        dependencies: [
          needs(MARKUP, null, { package: null, declared: MARKUP, url: 'javascript:alert(1)' }),
        ],
      }),
      release('1.0', { exports: {} }),
    ],
  }),
  pkg('moon', {
    versions: [
      release('2.0', { dependencies: [needs('json')] }),
      release('1.5', { withdrawn: true, withdrawnBy: 'author' }),
      release('1.4', { dependencies: [needs('json')] }),
    ],
  }),
  pkg('pulled', { versions: [release('1.0', { withdrawn: true })] }),
  member('foam', {
    homepage: 'foam.example.org',
    versions: [release('1.0', { manifest: 'package.json', dependenciesUnknown: true })],
  }),
  member('wave', {
    readme: '[Guide](guide.md)',
    described: {
      commit: idOf('commit 1.1'),
      tree: idOf('tree'),
      readmePath: 'packages/wave/README.md',
      declared: [],
    },
    versions: [
      inFolder('1.1', {
        exports: { wave: ['crest'] },
        dependencies: [needs('sea-foam', '*', { optional: true })],
      }),
      inFolder('1.0', {
        faults: [
          {
            code: 'version-mismatch',
            message: 'It says 0.9.',
            fix: 'Tag again.',
            file: 'package.json',
          },
        ],
      }),
    ],
  }),
  pkg('tide', {
    description: 'Tide tables',
    keywords: ['sea', 'i/o'],
    authors: ['Ada Example'],
    formerNames: ['tides'],
    readme: README,
    ecosystem: 'scheme',
    api: [
      {
        name: 'tide',
        path: 'tide.sld',
        exports: ['high', 'low'],
        imports: [],
        doc: 'Times of the tide. See https://sea.example/tides.',
        definitions: [
          {
            name: 'high',
            kind: 'function',
            signature: `(high port ${LONG})`,
            doc: `The next high water\nat \`port\`.\n\n  (high 'brest)\n\n${MARKUP}`,
            path: 'tide/water.scm',
            line: 12,
          },
        ],
      },
      {
        name: 'tide/tables',
        path: 'tide/tables.sld',
        exports: ['table'],
        imports: [],
        incomplete: true,
      },
    ],
    versions: [
      release('3.0-rc.1', { prerelease: true }),
      release('2.1', {
        date: '2025-03-01T12:00:00Z',
        notes: {
          text: `## Usage\n\nAdds **low** water,\nsee [the guide](docs/guide.md).[^1]\n\n${MARKUP}\n\n[^1]: Twice.`,
        },
        exports: { tide: ['high', 'low'], 'tide/tables': ['table'] },
        dependencies: [
          needs('moon', '>=1.4 <2'),
          needs('control', '>=9'),
          needs('gambit', '*', { package: null, platform: true }),
          needs('json', '*', { dev: true }),
        ],
      }),
      release('2.0', {
        movedTo: idOf('elsewhere'),
        notes: {
          text: '## Usage\n\nFirst.[^1]\n\n[^1]: Once.',
          from: 'changelog',
          path: 'NEWS.md',
        },
        exports: { tide: ['high', 'ebb'] },
        dependencies: [needs('moon', '>=1'), needs('clock', '*', { package: null })],
      }),
    ],
  }),
];

export const showcase = (checkedAt = new Date().toISOString()) => ({
  ...dataFiles(packages, {
    // Yellow is the hardest accent to keep readable.
    config:
      'title: Acme <packages>\ndescription: For the sea.\naccentColor: "#fd0"\nlogo: logo.svg\n',
    problems: [
      { code: 'bad-name', package: `../${MARKUP}`, tag: MARKUP, message: MARKUP, fix: MARKUP },
      {
        code: 'bad-tag',
        package: 'tide',
        tag: 'v.1',
        message: 'It is no release.',
        fix: 'Tag v1.',
      },
    ],
    status: {
      checkedAt,
      complete: false,
      unread: [{ subject: 'moon', reason: 'it timed out' }],
      stars: [
        ['moon', 7],
        ['json', 3],
      ],
    },
  }),
  'logo.svg':
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle cx="4" cy="4" r="4" fill="#fff"/></svg>',
});
