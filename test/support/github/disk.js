import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const GIT_ENVIRONMENT = {
  PATH: process.env.PATH,
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  // A partial clone must not go to its remote for what it lacks.
  GIT_ALLOW_PROTOCOL: 'none',
};

export const fingerprint = ({ branch, refs, objects }) =>
  createHash('sha1')
    .update(JSON.stringify([branch, [...refs], [...objects.keys()]]))
    .digest('hex');

/** Puts repositories where real git can serve them: one folder for each state that is asked for. */
export class Disk {
  #root;

  pathOf(repository) {
    const state = fingerprint(repository);
    if (repository.origin?.fingerprint === state) return repository.origin.path;
    this.#root ??= mkdtempSync(join(tmpdir(), 'tagshelf-github-'));
    const path = join(this.#root, state);
    return existsSync(path) ? path : repository.writeTo(path);
  }

  remove() {
    if (this.#root) rmSync(this.#root, { recursive: true, force: true });
  }
}
