import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import type { ReleaseFile } from '../../registry/snapshot.js';
import type { PackedRelease, PackInput } from '../native-registry.js';
import { inFolder, readBytes, textFile } from '../shared/registries/files.js';
import { NotServed, semanticVersion } from '../shared/registries/packer.js';
import { directivesOf } from './go-mod.js';
import { moduleFiles, WINDOWS_DEVICE } from './module-files.js';
import { versionPath, type GoMetadata } from './repository.js';

const MODULE_PATH = /^[a-z\d][a-z\d-]*(?:\.[a-z\d-]+)+(?:\/[\w~-][\w.~-]*(?<!\.))*$/;
const FIX = 'Fix go.mod, and tag a new version.';

async function readModule(input: PackInput, folder: string) {
  const bytes = await readBytes(input, posix.join(folder, 'go.mod'));
  if (!bytes) return undefined;
  const text = Buffer.from(bytes).toString();
  if (!isUtf8(bytes) || text.startsWith('\ufeff'))
    throw new NotServed('go.mod is not UTF-8 without a byte-order mark', FIX);
  const directives = directivesOf(text);
  const all = (wanted: string) =>
    directives.filter(({ verb }) => verb === wanted).map(({ words }) => words);
  return { folder, text, all, path: all('module')[0]?.[0] ?? '' };
}

type GoModule = NonNullable<Awaited<ReturnType<typeof readModule>>>;

/** From 2 on, a module's path ends in its major version. gopkg.in's always do. */
function fitsMajor(path: string, major: string): boolean {
  if (path.startsWith('gopkg.in/')) return /\.v(\d+)(?:-unstable)?$/.exec(path)?.[1] === major;
  return /\/v([\d.]+)$/.exec(path)?.[1] === (Number(major) < 2 ? undefined : major);
}

async function findModule(input: PackInput, major: string): Promise<GoModule> {
  const own = await readModule(input, '');
  if (own && fitsMajor(own.path, major)) return own;
  // A major version may have a folder of its own, beside the first.
  const nested = Number(major) < 2 ? undefined : await readModule(input, `v${major}`);
  if (nested && fitsMajor(nested.path, major)) return nested;
  if (!own) throw new NotServed('it has no file named exactly go.mod', FIX);
  throw new NotServed(
    `the module path ${own.path} does not fit major version ${major}`,
    'End the path in /v2 for versions 2.x, and so on, and in no such suffix before 2. Then tag a new version.',
  );
}

function checkModule({ path, all }: GoModule): void {
  const isReserved = (part: string) => WINDOWS_DEVICE.test(part) || /^[^.]*~\d+(?:\.|$)/.test(part);
  if (!MODULE_PATH.test(path) || path.split('/').some(isReserved)) {
    const fix =
      'Name the module after its repository, as in github.com/acme/tide, and tag a new version.';
    throw new NotServed(`"${path}" is no module path that Go would download`, fix);
  }
  // Go follows `replace` only in the main module, and go.mod cannot be rewritten under its hash.
  const local = all('replace').filter((words) => words.at(-1)?.startsWith('.'));
  const [unreleased] =
    all('require').find(
      ([name, version = '']) =>
        /^v\d+\.0\.0-00010101000000-0{12}$|^v0\.0\.0$/.test(version) &&
        local.some(([replaced]) => replaced === name),
    ) ?? [];
  if (unreleased) {
    const fix = 'Require a tagged version of it (the replace may stay), and tag a new version.';
    throw new NotServed(
      `it has ${unreleased} only through a "replace", which users do not get`,
      fix,
    );
  }
}

/** A module in a folder gets the repository's licence. Go takes a link's own text for it. */
async function rootLicense({ snapshot }: PackInput): Promise<ReleaseFile[]> {
  const file = await snapshot.file('LICENSE');
  if (file.kind === 'absent') return [];
  if (file.value.path !== 'LICENSE') return [textFile('LICENSE', file.value.path)];
  return [{ path: 'LICENSE', mode: 'file', bytes: await file.value.bytes() }];
}

/** `go install` refuses a module whose go.mod has a `replace` or an `exclude`. */
function isInstallableProgram(files: ReleaseFile[], { all }: GoModule): boolean {
  const packages = files
    .filter(({ path }) => /^[^/_.][^/]*(?<!_test)\.go$/.test(path))
    .map(({ bytes }) => /^package\s+(\w+)/m.exec(Buffer.from(bytes).toString())?.[1]);
  const isProgram = packages.length > 0 && packages.every((name) => name === 'main');
  return isProgram && all('replace').length + all('exclude').length === 0;
}

export async function pack(input: PackInput): Promise<PackedRelease> {
  const number = semanticVersion(input.release);
  const module = await findModule(input, number.replace(/\..*/, ''));
  checkModule(module);
  const prefix = module.folder && `${module.folder}/`;
  const own = input.files
    .filter(({ path }) => path.startsWith(prefix))
    .map((file) => ({ ...file, path: file.path.slice(prefix.length) }));
  const hasLicense = own.some(({ path }) => path === 'LICENSE');
  const all = hasLicense ? own : [...own, ...(await rootLicense(input))];
  const files = moduleFiles(all, module.all('go')[0]?.[0]);
  if (!files.some(({ path }) => path === 'go.mod'))
    throw new NotServed('go.mod is a symbolic link', FIX);
  const [name, version] = [module.path, `v${number}`];
  const metadata: GoMetadata = {
    goMod: module.text,
    isProgram: isInstallableProgram(files, module),
  };
  const path = `${versionPath(name, version)}.zip`;
  return {
    name,
    version,
    metadata,
    archives: [{ format: 'zip', path, files: inFolder(`${name}@${version}`, files) }],
  };
}
