import { cargo } from './cargo/index.js';
import { clojure } from './clojure/index.js';
import { commonLisp } from './common-lisp/index.js';
import { composer } from './composer/index.js';
import type { Ecosystem } from './contract.js';
import { crystal } from './crystal/index.js';
import { emacsLisp } from './emacs-lisp/index.js';
import { go } from './go/index.js';
import { janet } from './janet/index.js';
import { npm } from './npm/index.js';
import { oftLisp } from './oftlisp/index.js';
import { picoLisp } from './picolisp/index.js';
import { python } from './python/index.js';
import { racket } from './racket/index.js';
import { scheme } from './scheme/index.js';

/** Of several manifests in a folder, the first here wins. npm's is last: it is often only tooling. */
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
  emacsLisp,
  npm,
];
