import { servingEcosystem, type PackedRelease } from '../../ecosystems/index.js';
import { fault } from '../../registry/problems.js';
import {
  SITE_PATH,
  type Fault,
  type Package,
  type Release,
  type StoredArchive,
} from '../../registry/schema.js';

type Served = Pick<PackedRelease, 'name' | 'version'> & { archives: StoredArchive[] };

const keyOf = (release: Release, ...parts: string[]) =>
  [servingEcosystem(release)?.id, ...parts].join('\0');

/** Who has each name, version and path of the native registries. The first keeps it for good. */
export class NativeClaims {
  readonly #names = new Map<string, string>();
  readonly #versions = new Map<string, string>();
  /** In lower case, since a site may be built on a disk that ignores case. */
  readonly #paths = new Set<string>();

  constructor(packages: Package[]) {
    for (const pkg of packages) {
      for (const release of pkg.versions) {
        const native = release.mirror?.native;
        if (native)
          this.add(pkg, release, { ...native, version: native.version ?? release.version });
      }
    }
  }

  add(pkg: Package, release: Release, { name, version, archives }: Served): void {
    this.#names.set(keyOf(release, name), pkg.name);
    this.#versions.set(keyOf(release, name, version), release.version);
    for (const { path } of archives) if (path) this.#paths.add(path.toLowerCase());
  }

  /** Why the release cannot be served so; null if it can. */
  findConflict(pkg: Package, release: Release, { name, version, archives }: Served): Fault | null {
    const refusal = (cause: string, fix: string) =>
      fault('not-mirrored', `Its own tool cannot install it from this registry: ${cause}.`, fix);
    const holder = this.#names.get(keyOf(release, name)) ?? pkg.name;
    if (holder !== pkg.name)
      return refusal(
        `${holder} had the name ${name} first`,
        `Declare another name and tag a new version, or have the operator exclude ${holder}.`,
      );
    const twin = this.#versions.get(keyOf(release, name, version)) ?? release.version;
    if (twin !== release.version)
      return refusal(`to that tool it is ${version}, as ${twin} is`, 'Tag a higher version.');
    const isUnusable = (path: string) =>
      !SITE_PATH.test(path) ||
      path.split('/').some(({ length }) => length > 200) ||
      this.#paths.has(path.toLowerCase());
    const path = archives.flatMap((archive) => archive.path ?? []).find(isUnusable);
    if (path === undefined) return null;
    return refusal(
      `the path ${path} is taken, or is no safe path in a site`,
      'Use a plainer name and version, and tag a new version.',
    );
  }
}
