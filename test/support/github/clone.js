import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { Repository } from '../repository.js';
import { fingerprint, GIT_ENVIRONMENT } from './disk.js';

/** Reads a repository on disk into memory, where tests can change it like any other. */
export function loadClone(path) {
  const git = (...args) =>
    execFileSync('git', ['-C', path, ...args], { env: GIT_ENVIRONMENT, maxBuffer: Infinity });
  const repository = new Repository();

  const dump = git('cat-file', '--batch', '--batch-all-objects', '--unordered');
  for (let at = 0; at < dump.length;) {
    const start = dump.indexOf('\n', at) + 1;
    const [id, type, size] = dump.toString('latin1', at, start - 1).split(' ');
    repository.objects.set(id, { type, bytes: dump.subarray(start, start + Number(size)) });
    at = start + Number(size) + 1;
  }

  const format = '--format=%(objectname) %(refname) %(HEAD)';
  const refs = git('for-each-ref', format, 'refs/heads', 'refs/tags').toString();
  for (const line of refs.split('\n').filter(Boolean)) {
    const [id, ref, current] = line.split(' ');
    repository.refs.set(ref, id);
    if (current === '*') repository.branch = ref.slice('refs/heads/'.length);
  }

  repository.origin = { path: resolve(path), fingerprint: fingerprint(repository) };
  return repository;
}
