#!/usr/bin/env node
import { codeOf } from '../registry/errors.js';
import { explainFailure } from './failure.js';
import { program } from './program.js';

// A reader such as `head` may close the pipe early; the work still finishes.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = explainFailure(error);
}
