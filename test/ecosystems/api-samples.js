// For each module system: a package's files, the exports of its modules ("…" marks them as
// incomplete), and what is said of some of them, as [kind, signature, doc, place].
export const apiSamples = {
  R7RS: {
    files: {
      'sea/tide.sld': `;; Tide tables.
(define-library (sea tide) (export high (rename ebb low) wave-height swell phase gone)
  (import (scheme base) (sea moon)) (include "tide/body.scm"))`,
      'sea/tide/body.scm': `;; Copyright 2020
(define (high day ; a date
              . more) 1)

;;> Low water.
;;>   (low 1)

(define ebb (case-lambda ((a) 1) ((a b) 2)))
(define-record-type <wave> (make-wave height) wave?
  (height wave-height))
(include "more.scm")`,
      'sea/tide/more.scm':
        '#| Swells,\nby ada@example.org |#\n(define-syntax swell (syntax-rules () ((_ a ...) 1) ((_ "step") 2)))',
      'sea/moon.sld':
        '(define-library (sea moon) (export phase) (begin (define (phase) "Now." 1)))',
    },
    exports: { 'sea/moon': 'phase', 'sea/tide': 'high low wave-height swell phase gone' },
    docs: { 'sea/tide': 'Tide tables.' },
    definitions: {
      high: ['function', '(high day . more)', undefined, 'sea/tide/body.scm:2'],
      low: ['function', '(low a)\n(low a b)', 'Low water.\n(low 1)', 'sea/tide/body.scm:8'],
      'wave-height': ['function', '(wave-height wave)', undefined, 'sea/tide/body.scm:10'],
      swell: ['macro', '(swell a ...)', 'Swells,\nby', 'sea/tide/more.scm:3'],
      phase: ['function', '(phase)', 'Now.', 'sea/moon.sld:1'],
      gone: undefined,
    },
  },
  CHICKEN: {
    files: {
      'tide.egg': '((synopsis "x"))',
      'tide.scm': `(module tide (high (swell helper)) (import scheme (only srfi-1 fold))
  (reexport tide.all (only moon phase)) (export low) (define (high x) x))
(module tide.all * (include "impl"))
(module tide.more () (reexport moon))`,
      'impl.scm': '(define-record wave height)\n(define depth (make-parameter 1))',
    },
    exports: {
      tide: 'high swell low phase make-wave wave wave? wave-height wave-height-set! depth',
      'tide.all': 'make-wave wave wave? wave-height wave-height-set! depth',
      'tide.more': '…',
    },
    definitions: { depth: ['parameter', undefined, undefined, 'impl.scm:2'] },
  },
  Guile: {
    files: {
      'src/sea/tide.scm': `;;; Commentary:
;; Tide tables.
;;; Code:
(define-module (sea tide) #:use-module ((srfi srfi-1) #:select (fold)) #:export (high (ebb . low) dry? port-name))
(define* (high day #:key (port 1)) "High water." 1)
(define-public depth 1)
(define-condition-type &dry &error dry? (port dry-port))
(define-class <port> () (name #:init-value 1 #:getter port-name))
(define-syntax-rule (publish name) (export name))`,
      'src/sea.scm': '(define-module (sea))\n(re-export-modules (sea tide))',
      'src/sea/more.scm': '(define-module (sea more) #:use-module (sea tide))\n(publish x)',
      'src/sea/odd.scm': '(define-module (sea odd) #:export (a))\n(b #~(]',
    },
    exports: {
      sea: 'high low dry? port-name depth …',
      'sea/more': '…',
      'sea/odd': 'a …',
      'sea/tide': 'high low dry? port-name depth',
    },
    docs: { 'sea/tide': 'Tide tables.' },
    definitions: {
      high: ['function', '(high day #:key (port 1))', 'High water.', 'src/sea/tide.scm:5'],
      'dry?': ['function', '(dry? value)', undefined, 'src/sea/tide.scm:7'],
      'port-name': ['function', '(port-name <port>)', undefined, 'src/sea/tide.scm:8'],
    },
    roots: ['src'],
  },
  Gerbil: {
    files: {
      'gerbil.pkg': '(package: acme/sea)',
      'tide.ss':
        '(import :std/iter ./io/moon) (export high (rename: ebb low) (import: ./io/moon))\n(def (high day) 1)',
      'io/moon.ss': '(export (except-out #t own)) (def own 1)\n(defrule (phase x) x)',
      'wave.ss': '(export #t) (defstruct wave ())',
      'build.ss': '(export no)',
      't/tide-test.ss': '(export no)',
    },
    exports: {
      'acme/sea/io/moon': 'phase',
      'acme/sea/tide': 'high low phase',
      'acme/sea/wave': 'wave make-wave wave? …',
    },
    definitions: { phase: ['macro', '(phase x)', undefined, 'io/moon.ss:2'] },
  },
  Racket: {
    files: {
      'info.rkt': '#lang info\n(define collection "sea")',
      'main.rkt': `#lang racket/base
(require "private/wave.rkt" (only-in racket/list first [rest others]))
(provide (all-from-out "private/wave.rkt" racket/list) (rename-out [ebb low]) (for-syntax no)
         (contract-out [high (-> date? real?)]))
;; High water.
(define (high day [port 1]) 1)
(module+ test (provide no))`,
      'private/wave.rkt':
        '#lang racket\n(provide (struct-out wave))\n(struct wave ([height #:mutable]))',
      'all.rkt':
        '#lang racket\n(provide (prefix-out t: (except-out (all-defined-out) b))) (define a 1) (define b 2)',
      'more.rkt': '#lang racket\n(require net/url) (provide a (all-from-out net/url))',
      'waves.rkt':
        '#lang racket\n(require "main.rkt" net/url) (provide (struct-out wave) (struct-out url))',
      'flow.rkt':
        '#lang racket\n(provide flow) (define-generics flowing #:defaults () (flow flowing rate))',
      'made.rkt': "#lang racket\n(define-syntax (make stx) #'(provide a))\n(make)",
    },
    exports: {
      sea: 'first others low high wave struct:wave wave? wave-height set-wave-height!',
      'sea/all': 't:a',
      'sea/flow': 'flow',
      'sea/made': '…',
      'sea/waves': 'wave struct:wave wave? wave-height set-wave-height! …',
      'sea/more': 'a …',
    },
    definitions: {
      high: [
        'function',
        '(high day [port 1])\nhigh : (-> date? real?)',
        'High water.',
        'main.rkt:6',
      ],
      flow: ['generic', '(flow flowing rate)', undefined, 'flow.rkt:2'],
      'wave?': ['function', '(wave? value)', undefined, 'private/wave.rkt:3'],
    },
  },
  'Common Lisp': {
    files: {
      'tide.asd': '(defsystem "tide")',
      'src/package.lisp': `(defpackage #:tide (:use :cl) (:nicknames :td) (:documentation "Tide tables.")
  (:export #:High "LOW" #+sbcl :fast #+nil :no wave-height))
(defpackage :tide.impl (:use :tide))
(uiop:define-package :sea (:use-reexport :td :alexandria))`,
      'src/tide.lisp': `(in-package :td)
(defmethod high :around ((day date)) 1)
(defgeneric high (day &key port) (:documentation "High water."))
(defclass wave () ((height :reader wave-height)))
(export '(depth))
(in-package :tide.impl)
#+sbcl (defun low () (declare (inline)) "Low water." 1)
(export (compute))
(defvar td:depth 1 "How deep.")`,
      't/tide.lisp': '(defpackage :no)',
    },
    exports: {
      sea: 'high low fast wave-height depth …',
      tide: 'high low fast wave-height depth',
      'tide.impl': '…',
    },
    docs: { tide: 'Tide tables.' },
    definitions: {
      high: ['generic', '(high day &key port)', 'High water.', 'src/tide.lisp:3'],
      depth: ['variable', undefined, 'How deep.', 'src/tide.lisp:9'],
      low: ['function', '(low)', 'Low water.', 'src/tide.lisp:7'],
      'wave-height': ['function', '(wave-height wave)', undefined, 'src/tide.lisp:4'],
    },
  },
  Clojure: {
    files: {
      'deps.edn': '{:paths ["src/main"]}',
      'src/main/sea/high_tide.cljc': `(ns ^{:doc "Tide tables."} sea.high-tide (:require [clojure.string :as s]))
(defn ^long high
  "High water,
  in feet."
  ([day] 1) ([day {:keys [port]}] 2))
(defn- no []) (def ^:private nor 1) (def name "Tide") (comment (def never 1))
(defprotocol Sea (depth [sea] "How deep."))
#?(:clj (defrecord Wave [height]))`,
      'src/main/sea/made.clj': '(ns sea.made) (defelem box [])',
      'test/sea/no.clj': '(ns sea.no)',
    },
    exports: { 'sea.high-tide': 'high name Sea depth ->Wave map->Wave', 'sea.made': '…' },
    docs: { 'sea.high-tide': 'Tide tables.' },
    definitions: {
      high: [
        'function',
        '(high day)\n(high day {:keys [port]})',
        'High water,\nin feet.',
        'src/main/sea/high_tide.cljc:2',
      ],
      name: ['value', undefined, undefined, 'src/main/sea/high_tide.cljc:6'],
      depth: ['function', '(depth sea)', 'How deep.', 'src/main/sea/high_tide.cljc:7'],
    },
    roots: ['src/main'],
  },
  'Emacs Lisp': {
    files: {
      'tide.el': `;; Version: 1
;;; Commentary:
;; Tide tables.
;;; Code:
(defvar other) (defun tide--own () ?\\()
;;;###autoload
(defun tide-show (&optional day) "Show DAY." (interactive) 1)
(defcustom tide-port nil "The port." :type 'string)
(defmacro tide-with (port &rest body) 1) (defalias 'tide-at #'tide-with)
(provide 'tide)`,
      'lisp/tide-mode.el': `(define-minor-mode tide-mode "Tides.") (provide 'tide-mode)`,
      'tide-tests.el': "(provide 'no)",
    },
    exports: { tide: 'tide-show tide-port tide-with tide-at', 'tide-mode': 'tide-mode …' },
    docs: { tide: 'Tide tables.' },
    definitions: {
      'tide-show': ['command', '(tide-show &optional day)', 'Show DAY.', 'tide.el:7'],
      'tide-at': ['macro', '(tide-at port &rest body)', "An alias of `tide-with'.", 'tide.el:9'],
      'tide-port': ['option', undefined, 'The port.', 'tide.el:8'],
    },
    roots: ['', 'lisp'],
  },
};
