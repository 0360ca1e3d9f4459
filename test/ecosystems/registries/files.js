// The least files of a package of each ecosystem.
export const empty = (paths) => Object.fromEntries(paths.split(/\s+/).map((path) => [path, '']));
export const composer = (fields) => ({
  'composer.json': JSON.stringify({ name: 'sea/tide', ...fields }),
});
export const npm = (fields) => ({
  'package.json': JSON.stringify({ name: 'tide', version: '1.0.0', ...fields }),
});
export const cargo = (more = '') => ({
  'Cargo.toml': `[package]\nname = "tide"\nversion = "1.0.0"\n${more}`,
  'src/lib.rs': '',
});
export const go = (more = '', path = 'example.org/tide') => ({
  'go.mod': `module ${path}\n${more}`,
});
export const python = (more = 'version = "1.0.0"') => ({
  'pyproject.toml': `[project]\nname = "Sea.Tide"\n${more}`,
});
export const library = (body) => `(define-library (sea tide) (export) ${body})`;
export const snow = (body) => ({
  '.snow-repo.scm': '(repository (package (name (sea tide))))',
  'sea/tide.sld': library(body),
});
export const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
