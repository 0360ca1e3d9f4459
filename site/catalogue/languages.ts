// It runs in browsers: no Node imports.

/** For each of highlight.js's languages that the file view loads: file endings, or whole names. */
export const LANGUAGES = {
  bash: 'sh bash zsh',
  c: 'c h zig',
  clojure: 'clj cljs cljc edn janet jdn',
  cpp: 'cpp cc cxx hpp',
  crystal: 'cr',
  csharp: 'cs',
  css: 'css scss less',
  dart: 'dart',
  diff: 'diff patch',
  dockerfile: 'dockerfile',
  elixir: 'ex exs',
  erlang: 'erl hrl',
  go: 'go',
  haskell: 'hs',
  ini: 'ini toml cfg',
  java: 'java gradle',
  javascript: 'js mjs cjs jsx',
  json: 'json jsonc',
  kotlin: 'kt kts',
  lisp: 'lisp lsp cl asd el l oft',
  lua: 'lua rockspec',
  makefile: 'makefile mk',
  markdown: 'md markdown',
  nim: 'nim nimble',
  php: 'php',
  python: 'py pyi',
  ruby: 'rb gemspec gemfile rakefile',
  rust: 'rs gleam',
  scheme: 'scm sld sls sps ss rkt egg pkgfile manifest',
  sql: 'sql',
  swift: 'swift',
  typescript: 'ts mts cts tsx',
  xml: 'xml html htm svg vue',
  yaml: 'yml yaml',
};

export function languageOf(path: string): string | undefined {
  const ending = path.toLowerCase().split(/[./]/).at(-1) ?? '';
  return Object.entries(LANGUAGES).find(([, endings]) => endings.split(' ').includes(ending))?.[0];
}
