import { homedir } from 'node:os';
import { join } from 'node:path';

const crate = (name, version, folder = '') => ({
  [`${folder}Cargo.toml`]: `[package]\nname = "${name}"\nversion = "${version}"\n`,
  [`${folder}src/lib.rs`]: `pub const NAME: &str = "${name} ${version}";`,
});

const workspace = (moonVersion) => ({
  'Cargo.toml': `
    [workspace]
    members = ["crates/*"]
    package = { version = "1.0.0", edition = "2021", readme = "README.md" }
    [workspace.dependencies]
    rs-moon = { path = "crates/moon" }
    pepper = { package = "salt", version = "1", default-features = false }`,
  'README.md': '# Sea',
  'crates/tide/Cargo.toml': `
    [package]
    name = "rs-tide"
    version.workspace = true
    edition.workspace = true
    readme.workspace = true
    exclude = ["*.txt"]
    [dependencies]
    rs-moon.workspace = true
    pepper = { workspace = true, optional = true }
    [dev-dependencies]
    probe = { version = "1", registry = "elsewhere" }
    [features]
    default = ["dep:pepper"]`,
  'crates/tide/notes.txt': '',
  'crates/tide/src/lib.rs': `pub fn names() -> String {
    ["rs-tide 1.0.0", rs_moon::NAME, pepper::NAME].join(", ")
  }`,
  'crates/cli/Cargo.toml': `
    package = { name = "rs-cli", version.workspace = true, edition.workspace = true }
    dependencies.rs-moon.workspace = true`,
  'crates/cli/src/main.rs': 'fn main() { print!("{}", rs_moon::NAME); }',
  ...crate('rs-moon', moonVersion, 'crates/moon/'),
});

export const cargo = {
  program: 'cargo',
  alsoNeeds: ['cc'],
  settings: (home, publicUrl) => ({
    env: {
      CARGO_HOME: home,
      RUSTUP_HOME: process.env.RUSTUP_HOME ?? join(homedir(), '.rustup'),
      RUSTUP_AUTO_INSTALL: '0',
    },
    files: {
      'config.toml': `
        source.crates-io.replace-with = "stand-in"
        source.stand-in.registry = "sparse+${publicUrl}cargo/"
        profile.dev.debug = false`,
    },
  }),
  own: {
    'rs-sea': {
      'rs-tide-v1.0.0': workspace('1.0.0'),
      'rs-cli-v1.0.0': workspace('1.0.0'),
      'rs-moon-v1.0.0': workspace('1.0.0'),
      'rs-moon-v1.1.0': workspace('1.1.0'),
    },
  },
  public: {
    'rs-salt': { 'v1.0.0': crate('salt', '1.0.0') },
    'rs-moon': { 'v1.9.0': crate('rs-moon', '1.9.0') },
  },
  page: 'rs-tide',
  withdrawn: ['rs-moon', '1.1.0'],
  project: {
    'Cargo.toml': '[package]\nname = "app"\nversion = "0.1.0"\nedition = "2021"\n',
    'src/main.rs': 'fn main() { println!("{}", rs_tide::names()); }',
  },
  use: 'cargo run --quiet',
  expected: (moon) => `rs-tide 1.0.0, rs-moon ${moon}, salt 1.0.0`,
  listFiles: [
    'cd ~/registry/src/*/rs-tide-1.0.0',
    ['.cargo-ok', 'Cargo.toml', 'Cargo.toml.orig', 'README.md', 'src/lib.rs'],
  ],
  fromLock: 'rm -r target && cargo fetch --locked',
};
