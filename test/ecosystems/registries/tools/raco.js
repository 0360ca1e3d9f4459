import { execFileSync } from 'node:child_process';
import { link } from '../../../support/repository.js';

const collection = (name, version, needs = [], folder = '') => ({
  [`${folder}info.rkt`]: `#lang info\n(define collection "${name}")\n(define deps '${`(${needs.map((one) => `"${one}"`).join(' ')})`})\n`,
  [`${folder}main.rkt`]: `(module main '#%kernel (#%require ${needs.join(' ')}) (display "${name} ${version} "))`,
});

const repository = (version) => ({
  LICENSE: 'MIT\n',
  'rkt-tide/LICENSE': link('../LICENSE'),
  ...collection('rkt-tide', 'is', ['rkt-moon', 'rkt-salt'], 'rkt-tide/'),
  // So long a name needs a pax header.
  [`rkt-moon/${'n'.repeat(120)}.txt`]: '',
  ...collection('rkt-moon', version, [], 'rkt-moon/'),
});

/** Racket keeps a user's settings under the name of its installation. */
const installationName = () =>
  execFileSync('racket', [
    '-n',
    '-l',
    'racket/base',
    '-l',
    'setup/dirs',
    '-e',
    '(display (get-installation-name))',
  ]);

export const raco = {
  program: 'raco',
  // Compiling and documenting would take most of a minute.
  prelude:
    'raco() { if [ "$2" = install ]; then command raco pkg install --no-setup "${@:3}"; else command raco "$@"; fi; }',
  settings: (home, publicUrl) => ({
    env: { PLTUSERHOME: home, PLTADDONDIR: home },
    files: {
      [`${installationName()}/pkgs/config.rktd`]: `#hash((catalogs . ("${publicUrl}racket/")))`,
    },
  }),
  own: { 'rkt-sea': { 'v1.0': repository('1.0.0'), 'v1.1': repository('1.1.0') } },
  public: {
    'rkt-salt': { 'v1.0': collection('rkt-salt', '1.0.0') },
    'rkt-moon': { 'v1.9': collection('rkt-moon', 'namesake') },
  },
  page: 'rkt-tide',
  withdrawn: ['rkt-moon', '1.1'],
  project: {},
  use: 'racket -n -l rkt-tide',
  expected: (moon) => `rkt-moon ${moon} rkt-salt 1.0.0 rkt-tide is`,
};
