const library = (name, version, body, manifest = {}) => ({
  'composer.json': JSON.stringify({ name, autoload: { files: ['src/main.php'] }, ...manifest }),
  'src/main.php': `<?php function ${name.split('/')[1]}() { return '${name} ${version}'${body}; }`,
});

const tide = (version, more) => ({
  ...library('sea/tide', version, ` . ', ' . moon() . ', ' . salt()`, {
    require: { 'sea/moon': '^1.0', 'world/salt': '^1.0' },
    archive: { exclude: ['/notes.txt'] },
    ...more,
  }),
  '.gitattributes': '/tests export-ignore\n',
  'tests/TideTest.php': '<?php',
  'notes.txt': '',
});

export const composer = {
  program: 'composer',
  settings: (home, publicUrl) => ({
    env: {
      COMPOSER_HOME: home,
      COMPOSER_NO_AUDIT: '1',
      COMPOSER_NO_SECURITY_BLOCKING: '1',
      COMPOSER_NO_INTERACTION: '1',
      COMPOSER_ALLOW_SUPERUSER: '1',
    },
    files: {
      'config.json': JSON.stringify({
        repositories: [
          { 'packagist.org': false },
          { type: 'composer', url: `${publicUrl}composer` },
        ],
      }),
    },
  }),
  own: {
    'php-tide': {
      'v1.0.0': tide('1.0.0'),
      'v1.1.0-next.1': tide('1.1.0-next.1'),
      'v0.9.0': tide('0.9.0', { require: { 'sea/moon': '~> 1.0' } }),
    },
    'php-moon': {
      '1.0.0': library('sea/moon', '1.0.0', ''),
      '1.1.0': library('sea/moon', '1.1.0', ''),
    },
    'php-twin': { 'v1.5.0': library('sea/moon', 'twin', '') },
  },
  public: {
    'php-salt': { 'v1.0.0': library('world/salt', '1.0.0', '') },
    'php-moon': { 'v1.9.0': library('sea/moon', 'namesake', '') },
  },
  page: 'php-tide',
  withdrawn: ['php-moon', '1.1.0'],
  project: { 'composer.json': '{}' },
  use: `php -r 'require "vendor/autoload.php"; echo tide();'`,
  expected: (moon) => `sea/tide 1.0.0, sea/moon ${moon}, world/salt 1.0.0`,
  listFiles: ['cd vendor/sea/tide', ['.gitattributes', 'composer.json', 'src/main.php']],
  fromLock: 'rm -r vendor && composer install',
  warning: /sea\/tide is abandoned/,
};
