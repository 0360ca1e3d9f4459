# The settings of the sample registry, which `npm start` builds.
title: Sample Scheme libraries
description: Small, portable R7RS libraries, each published by pushing a git tag.
sources:
  - dir::.sample/repositories
deprecated:
  queue: Use deque, which needs no mutation and works at both ends.
