import { join } from 'node:path';
import { link } from '../../../support/repository.js';

const module = (path, version, folder = '') => ({
  [`${folder}go.mod`]: `module ${path}\n\ngo 1.19\n`,
  [`${folder}main.go`]: `package ${path.split('/').at(-1)}\n\nconst Name = "${version}"\n`,
});

/** With each kind of file that makes a module's zip differ from its tree. */
const repository = (moonVersion) => ({
  'go.mod': `module github.com/Acme/go-tide/v2\n\ngo 1.19\n
require (\n\tgithub.com/Acme/go-tide/moon v1.0.0\n\tgithub.com/world/salt v1.0.0\n)\n
replace github.com/Acme/go-tide/moon => ./moon\n`,
  'tide.go': `package tide
import ("github.com/Acme/go-tide/moon"; "github.com/world/salt")
const Names = "tide 2.0.0, moon " + moon.Name + ", salt " + salt.Name\n`,
  LICENSE: 'MIT\n',
  '.gitattributes': '*.bat text eol=crlf\nid.txt ident\nnotes.txt export-ignore export-subst\n',
  '.hg_archival.txt': '',
  'run.bat': 'one\ntwo\n',
  'id.txt': '$Id$\n',
  'notes.txt': '$Format:%H$\n',
  'link.txt': link('notes.txt'),
  'vendor/modules.txt': '',
  'vendor/a/a.go': '',
  'docs/vendor/b.txt': '',
  'moon/run.bat': 'three\n',
  ...module('github.com/Acme/go-tide/moon', moonVersion, 'moon/'),
});

export const go = {
  program: 'go',
  settings: (home, publicUrl) => ({
    env: {
      GOENV: join(home, 'go.env'),
      GOFLAGS: '-modcacherw',
      GOSUMDB: 'off',
      GOTOOLCHAIN: 'local',
      CGO_ENABLED: '0',
      // A recent Go compiles its runtime into this, so a project's users share one.
      GOCACHE: join(home, '../go-build'),
    },
    files: { 'go.env': `GOPROXY=${publicUrl}go\n`, '.config/go/telemetry/mode': 'off' },
  }),
  own: {
    'go-tide': {
      'v2.0.0': repository('1.0.0'),
      'moon/v1.0.0': repository('1.0.0'),
      'moon/v1.1.0': repository('1.1.0'),
    },
  },
  public: { 'go-salt': { 'v1.0.0': module('github.com/world/salt', '1.0.0') } },
  page: 'go-tide',
  withdrawn: ['go-tide-moon', '1.1.0'],
  project: {
    'go.mod': 'module app\n\ngo 1.19\n',
    'main.go':
      'package main\nimport tide "github.com/Acme/go-tide/v2"\nfunc main() { println(tide.Names) }\n',
  },
  // Go takes the lowest version that will do, unless it is asked.
  afterInstall: 'go get github.com/Acme/go-tide/moon@latest',
  use: 'go run .',
  expected: (moon) => `tide 2.0.0, moon ${moon}, salt 1.0.0`,
  fromLock: 'go mod download',
};
