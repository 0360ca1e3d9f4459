// Git itself is the oracle.
import test from 'ava';
import { execFileSync } from 'node:child_process';
import { Readable } from 'node:stream';
import { applyGitAttributes } from '../../dist/ecosystems/index.js';
import * as transport from '../../dist/transport/index.js';
import { cleanEnvironment } from '../support/command.js';
import { tempFolder, writeFiles } from '../support/folders.js';
import { Repository } from '../support/repository.js';

const TEXT = 'one $Id$\ntwo $Id: old $ $Id: CVS 1.2 $\n';
const NAMES = [
  'a.bat',
  'b.cmd',
  'c.ps1',
  'd.txt',
  'e (1).md',
  '.hidden',
  'docs/a.bat',
  'docs/x/y.txt',
  'tests/t',
];
const FILES = {
  ...Object.fromEntries(NAMES.flatMap((name) => [name, `sub/${name}`]).map((name) => [name, TEXT])),
  'mixed.bat': 'a\r\nb\n',
  'mixed.cmd': 'a\r\nb\n',
  'binary.cmd': 'a\0b\n',
  'sub/.gitattributes': 'a.bat -text\n/b.cmd !eol\nd.txt -export-ignore\n',
  '.gitattributes': `# A comment
[attr]windows text eol=crlf
*.bat windows
*.cmd text=auto eol=crlf
*.ps1 eol=crlf working-tree-encoding=UTF-16LE-BOM
docs/**/*.txt ident export-ignore
docs/a.bat binary
"e (1).md" eol=crlf export-ignore
/.* export-ignore
d.txt export-ignore
/tests export-ignore
sub/tests/ export-ignore eol=crlf
`,
};

const textsOf = (files) =>
  Object.fromEntries(files.map(({ path, bytes }) => [path, Buffer.from(bytes).toString('latin1')]));

const CASES = {
  checkout: '* -export-ignore\n',
  'export-ignore': '* -text -ident !working-tree-encoding\n',
};
for (const [use, overrides] of Object.entries(CASES)) {
  for (const directory of ['', 'sub']) {
    test(`${use} in "${directory}" gives what git archive does`, async (t) => {
      const repository = Repository.of({ v1: FILES });
      const tree = /^tree (\w+)/.exec(repository.objects.get(repository.head).bytes.toString())[1];
      const gitDir = writeFiles(repository.writeTo(tempFolder(t)), {
        'info/attributes': overrides,
      });
      const args = ['-C', gitDir, '-c', 'core.autocrlf=input', 'archive', '--prefix=top/', 'v1'];
      const tar = execFileSync('git', args, { env: cleanEnvironment() });
      const { value: archive } = await transport.readArchive(Readable.from([tar]), tempFolder(t));
      const exported = transport.hashedObjects(await archive.rawObjects(), tree);
      const expected = await transport.readReleaseSource(exported, {
        tree: archive.tree,
        directory,
      });

      const objects = transport.hashedObjects([...repository.objects.values()], tree);
      const snapshot = transport.treeSnapshot(transport.objectStoreOf(objects), tree);
      const { files } = await transport.readReleaseSource(objects, { tree, directory });
      const actual = textsOf(await applyGitAttributes(use, files, snapshot, directory));
      t.deepEqual(actual, textsOf(expected.files));
      t.notDeepEqual(actual, textsOf(files));
    });
  }
}
