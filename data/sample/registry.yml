# The settings of the sample registry, which `npm start` builds.
title: Sample registry
description: Small libraries in Scheme, JavaScript, Rust, Python and PHP, each published by pushing a git tag.
sources:
  - dir::.sample/repositories
mirror: true
deprecated:
  queue: Use deque, which needs no mutation and works at both ends.
