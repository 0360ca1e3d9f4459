import { tarball } from '../../../transport/archive/tarball.js';

const library = (name, version, needs = [], manifest = {}, folder = '') => ({
  [`${folder}package.json`]: JSON.stringify({ name, version, main: 'lib/main', ...manifest }),
  [`${folder}lib/main.js`]: `module.exports = ['${name} ${version}', ${needs.map((one) => `require('${one}')`)}].join(', ');`,
});

const workspace = (moonVersion) => ({
  'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
  'pnpm-workspace.yaml': 'catalog:\n  salt: ^1.0.0\n',
  ...library(
    '@sea/tide',
    '1.0.0',
    ['js-moon', '@sea/sun', 'salt'],
    {
      files: ['lib', '!*.test.js'],
      dependencies: { 'js-moon': 'workspace:^', '@sea/sun': '^1', salt: 'catalog:' },
      scripts: { prepack: 'exit 1', prepare: 'exit 1' },
    },
    'packages/tide/',
  ),
  'packages/tide/README.md': '# Tide',
  'packages/tide/notes.txt': '',
  'packages/tide/lib/main.test.js': '',
  ...library('js-moon', moonVersion, [], {}, 'packages/moon/'),
});

const sun = library('@sea/sun', '1.0.0');

export const npm = {
  program: 'npm',
  settings: (home, publicUrl) => ({
    env: {
      npm_config_globalconfig: `${home}/global.npmrc`,
      npm_config_registry: `${publicUrl}npm/`,
      npm_config_audit: 'false',
      npm_config_fund: 'false',
      npm_config_update_notifier: 'false',
    },
  }),
  own: {
    'js-sea': {
      '@sea/tide@1.0.0': workspace('1.0.0'),
      'js-moon@1.0.0': workspace('1.0.0'),
      'js-moon@1.1.0': workspace('1.1.0'),
    },
    'js-sun': { 'v1.0.0': { 'package.json': sun['package.json'] } },
  },
  attached: { 'js-sun': { 'v1.0.0': { 'sea-sun-1.0.0.tgz': tarball(sun, { top: 'package' }) } } },
  public: {
    'js-salt': { 'v1.0.0': library('salt', '1.0.0') },
    'js-moon': { 'v1.9.0': library('js-moon', '1.9.0') },
  },
  page: 'sea-tide',
  withdrawn: ['js-moon', '1.1.0'],
  project: { 'package.json': '{}' },
  use: `node -p 'require("@sea/tide")'`,
  expected: (moon) => `@sea/tide 1.0.0, js-moon ${moon}, @sea/sun 1.0.0, salt 1.0.0`,
  listFiles: ['cd node_modules/@sea/tide', ['README.md', 'lib/main.js', 'package.json']],
  fromLock: 'npm ci',
  warning: /deprecated @sea\/tide@1.0.0: Use waves/,
};
