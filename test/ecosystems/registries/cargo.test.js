import test from 'ava';
import { parse } from 'smol-toml';
import { cargo, empty, inFolder } from './files.js';
import { pack, siteOf } from './pack.js';

test('Cargo: each dependency comes from where its author meant', async (t) => {
  const files = {
    '.cargo/config.toml': 'registries.other.index = "sparse+https://me:secret@example.org/"',
    ...inFolder('moon', cargo()),
    ...cargo(`[dependencies]
      plain = "1"
      moon = { path = "moon" }
      listed = { git = "https://example.org/listed", tag = "v1.2.0" }
      foreign = { git = "https://example.org/foreign", version = "3" }
      ours = { version = "4", registry = "acme" }
      [target.'cfg(unix)'.build-dependencies]
      theirs = { version = "5", registry = "other" }`),
  };
  const packed = await pack(files, { links: { listed: 'listed' } });
  const cratesIo = 'https://github.com/rust-lang/crates.io-index';
  t.deepEqual(
    packed.metadata.deps.map(({ name, req, registry = 'here' }) => `${name} ${req} ${registry}`),
    [
      `plain 1 ${cratesIo}`,
      'moon 1.0.0 here',
      'listed =1.2.0 here',
      `foreign 3 ${cratesIo}`,
      'ours 4 here',
      'theirs 5 sparse+https://example.org/',
    ],
  );
  t.like(packed.metadata.deps.at(-1), { kind: 'build', target: 'cfg(unix)' });
  const { dependencies, target } = structuredClone(parse(packed.files['Cargo.toml']));
  t.deepEqual(dependencies, {
    plain: { version: '1' },
    moon: { version: '1.0.0', path: 'moon' },
    listed: { version: '=1.2.0', path: '../listed' },
    foreign: { version: '3' },
    ours: { version: '4', path: '../ours' },
  });
  t.deepEqual(target['cfg(unix)']['build-dependencies'].theirs, {
    version: '5',
    'registry-index': 'sparse+https://example.org/',
  });
  t.false(packed.paths.includes('moon/src/lib.rs'));
  t.is(siteOf([packed]).commands, null);
});

test('Cargo: a dependency with no version, as early crates have, takes any', async (t) => {
  const { files } = await pack(cargo('[dependencies]\nmoon.optional = true'));
  t.like(parse(files['Cargo.toml']).dependencies.moon, { version: '*', optional: true });
});

test('Cargo: `include` decides, short names have short paths, and a program is installed', async (t) => {
  const manifest = '[package]\nname = "Ab"\ninclude = ["/src", "!*.bak"]\nexclude = ["src"]';
  const packed = await pack({
    'Cargo.toml': manifest,
    ...empty('src/main.rs src/a.bak a/src/b.rs README.md'),
  });
  t.deepEqual(packed.paths, ['Cargo.toml', 'Cargo.toml.orig', 'README.md', 'src/main.rs']);
  const { files, commands } = siteOf([packed]);
  t.like(JSON.parse(files['cargo/2/ab']), { name: 'Ab', vers: '1.0.0', yanked: false });
  t.is(commands.install, 'cargo install Ab --index sparse+https://acme.github.io/registry/cargo/');
});
