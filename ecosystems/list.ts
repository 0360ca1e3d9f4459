import { cargo } from './cargo/index.js';
import { clojure } from './clojure/index.js';
import { commonLisp } from './common-lisp/index.js';
import { composer } from './composer/index.js';
import type { Ecosystem } from './contract.js';
import { crystal } from './crystal/index.js';
import { dart } from './dart/index.js';
import { elixir } from './elixir/index.js';
import { emacsLisp } from './emacs-lisp/index.js';
import { gleam } from './gleam/index.js';
import { go } from './go/index.js';
import { gradle } from './gradle/index.js';
import { janet } from './janet/index.js';
import { lua } from './lua/index.js';
import { maven } from './maven/index.js';
import { nim } from './nim/index.js';
import { npm } from './npm/index.js';
import { oftLisp } from './oftlisp/index.js';
import { picoLisp } from './picolisp/index.js';
import { python } from './python/index.js';
import { racket } from './racket/index.js';
import { ruby } from './ruby/index.js';
import { scheme } from './scheme/index.js';
import { swift } from './swift/index.js';
import { terraform } from './terraform/index.js';
import { zig } from './zig/index.js';

/**
 * Of several manifests in a folder, the first here wins. npm's is often only tooling, so it comes
 * last of those whose dependencies are read.
 */
export const ecosystems: readonly Ecosystem[] = [
  oftLisp,
  scheme,
  racket,
  commonLisp,
  picoLisp,
  clojure,
  janet,
  cargo,
  crystal,
  composer,
  go,
  python,
  ruby,
  elixir,
  gleam,
  dart,
  lua,
  zig,
  emacsLisp,
  npm,
  maven,
  gradle,
  swift,
  nim,
  terraform,
];
