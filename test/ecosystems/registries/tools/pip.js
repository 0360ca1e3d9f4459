import { zipSync } from 'fflate';

const moduleOf = (name, version, needs = []) => ({
  [`${name}.py`]: `NAMES = ', '.join(['${name} ${version}', ${needs.map((one) => `__import__('${one}').NAMES`)}])`,
});

const WHEEL = 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n';

function wheel(name, version) {
  const info = `${name}-${version}.dist-info`;
  const files = Object.entries({
    ...moduleOf(name, version),
    [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n`,
    [`${info}/WHEEL`]: WHEEL,
    [`${info}/RECORD`]: '',
  }).map(([path, text]) => [path, Buffer.from(text)]);
  return {
    [`${name}-${version}-py3-none-any.whl`]: Buffer.from(zipSync(Object.fromEntries(files))),
  };
}

/** A build backend in the package itself, as the tests have no index that serves setuptools. */
const backend = `
import zipfile
def build_wheel(folder, config_settings=None, metadata_directory=None):
    name = 'py_tide-1.0.0-py3-none-any.whl'
    with zipfile.ZipFile(folder + '/' + name, 'w') as wheel:
        wheel.write('py_tide.py')
        info = 'py_tide-1.0.0.dist-info/'
        needs = 'Requires-Dist: py_moon\\nRequires-Dist: py_salt\\n'
        wheel.writestr(info + 'METADATA', open('PKG-INFO').read() + needs)
        wheel.writestr(info + 'WHEEL', ${JSON.stringify(WHEEL)})
        wheel.writestr(info + 'RECORD', '')
    return name
`;

const pyproject = (name, more = '') => `
  build-system = { requires = [], build-backend = "backend", backend-path = ["."] }
  [project]
  name = "${name}"
  dynamic = ["version"]
  ${more}`;

/** Only py_tide can be built. The others are installed from their attached wheels. */
const workspace = (moonNeeds) => ({
  'tide/pyproject.toml': pyproject('py_tide', 'dependencies = ["py_moon", "py_salt"]'),
  'tide/backend.py': backend,
  'tide/py_tide.py': moduleOf('py_tide', '1.0.0', ['py_moon', 'py_salt'])['py_tide.py'],
  'moon/pyproject.toml': pyproject('py_moon', moonNeeds),
});

export const pip = {
  program: 'pip',
  prelude: `
    [ -d ~/venv ] || python3 -m venv --without-pip --system-site-packages ~/venv
    . ~/venv/bin/activate
    pip() { python -m pip "$@"; }`,
  settings: (home, publicUrl) => ({
    env: {
      PIP_INDEX_URL: `${publicUrl}simple/`,
      PIP_DISABLE_PIP_VERSION_CHECK: '1',
      // The backend needs nothing, and this saves starting pip again.
      PIP_NO_BUILD_ISOLATION: 'false',
    },
  }),
  own: {
    'py-sea': {
      'tide/v1.0.0': workspace(),
      'moon/v1.0.0': workspace(),
      'moon/v1.1.0': workspace(),
      'moon/v1.2.0': workspace('requires-python = ">=4"'),
    },
  },
  public: { 'py-salt': { 'v1.0.0': { 'pyproject.toml': pyproject('py_salt') } } },
  attached: {
    'py-sea': {
      'moon/v1.0.0': wheel('py_moon', '1.0.0'),
      'moon/v1.1.0': wheel('py_moon', '1.1.0'),
    },
    'py-salt': { 'v1.0.0': wheel('py_salt', '1.0.0') },
  },
  page: 'py_tide',
  withdrawn: ['py_moon', '1.1.0'],
  project: {},
  afterInstall: 'pip freeze --local > requirements.txt',
  use: `python -c 'import py_tide; print(py_tide.NAMES)'`,
  expected: (moon) => `py_tide 1.0.0, py_moon ${moon}, py_salt 1.0.0`,
  fromLock: 'pip install -r requirements.txt',
};
