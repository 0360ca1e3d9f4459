import { cargoToml } from './cargo/cargo-toml.js';
import { asd } from './common-lisp/asd.js';
import { composerJson } from './composer/composer-json.js';
import { shardYml } from './crystal/shard-yml.js';
import { packageYaml, packageYml } from './generic/package-yml.js';
import { packageJson } from './npm/package-json.js';
import { packageOftd } from './oftlisp/package-oftd.js';
import { moduleL } from './picolisp/module-l.js';
import { infoRkt } from './racket/info-rkt.js';
import { pkgfile } from './scheme/black-hole/pkgfile.js';
import { akkuManifest } from './scheme/manifests/akku-manifest.js';
import { configScm } from './scheme/manifests/config-scm.js';
import { egg, eggMeta } from './scheme/manifests/egg.js';
import { gerbilPkg } from './scheme/manifests/gerbil-pkg.js';
import { packageScm } from './scheme/manifests/package-scm.js';
import { snowRepo } from './scheme/manifests/snow.js';
import type { ManifestFormat } from './shared/manifest.js';

/** Of several manifests the first here wins. `package.json` is last: it is often only tooling. */
export const formats: readonly ManifestFormat[] = [
  packageYml,
  packageYaml,
  pkgfile,
  packageOftd,
  gerbilPkg,
  akkuManifest,
  packageScm,
  snowRepo,
  egg,
  eggMeta,
  infoRkt,
  asd,
  configScm,
  moduleL,
  cargoToml,
  shardYml,
  composerJson,
  packageJson,
];

const byFile: ReadonlyMap<string, ManifestFormat> = new Map(
  formats.map((format) => [format.file.toLowerCase(), format]),
);

export function formatOf(fileName: string): ManifestFormat | undefined {
  const name = fileName.toLowerCase();
  const dot = name.lastIndexOf('.');
  const hasEnding = dot > 0 && !name.startsWith('.');
  return byFile.get(name) ?? (hasEnding ? byFile.get(`*${name.slice(dot)}`) : undefined);
}
