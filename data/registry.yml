# To make this registry your own, edit this file and turn on Pages: see docs/operating.md.
title: Gambit community packages
description: Libraries for Gambit Scheme, each published by pushing a git tag.

sources:
  # github-org:PREFIX:OWNER takes OWNER's repositories whose names start with PREFIX.
  - github-org:gambit-:gambit-community
