import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { readIfPresent } from '../../registry/files.js';
import { limits } from '../../registry/limits.js';
import { found, Unavailable, type Found } from '../../registry/outcome.js';
import type { CommitRequest, TagListing, TooManyTags } from '../remote.js';
import { runGit, type GitOptions } from './run-git.js';

export interface GitRefs {
  head: string | null;
  branches: Map<string, string>;
  /** `id` is what the ref holds; `target` is that, with every annotated tag peeled off. */
  tags: Map<string, { id: string; target: string }>;
}

const MAX_LISTING_BYTES = 32 * 1024 * 1024;
const REF_LINE = /^([0-9a-f]{40,64})[ \t](?:HEAD|refs\/(heads|tags)\/(.+?)(\^\{\})?)$/s;

/** Reads the output of `git ls-remote`, or of `git show-ref --head --dereference`. */
export function parseRefs(output: string): GitRefs {
  const refs: GitRefs = { head: null, branches: new Map(), tags: new Map() };
  for (const line of output.split('\n')) {
    const [, id, kind, name, peeled] = REF_LINE.exec(line) ?? [];
    if (id === undefined) continue;
    if (name === undefined) refs.head = id;
    else if (kind === 'heads') refs.branches.set(name, id);
    else refs.tags.set(name, { id: peeled ? (refs.tags.get(name)?.id ?? id) : id, target: id });
  }
  return refs;
}

/** A remote's HEAD and tags, and its branches if asked. `cwd` must be a temporary folder. */
export async function listRefs(
  url: string,
  options: GitOptions & { cwd: string; withBranches?: boolean },
): Promise<GitRefs> {
  const trace = join(options.cwd, `packets-${randomUUID()}`);
  const patterns = ['HEAD', 'refs/tags/*', ...(options.withBranches ? ['refs/heads/*'] : [])];
  try {
    const output = await runGit(['ls-remote', '--', url, ...patterns], {
      ...options,
      maxBytes: MAX_LISTING_BYTES,
      env: { ...options.env, GIT_TRACE_PACKET: trace },
    });
    // Git takes any web page with no tab in it for an empty repository, which would withdraw every
    // release. Only a server that spoke git's protocol is believed to have no refs.
    if (output.length === 0 && !(await readIfPresent(trace))?.length) {
      throw new Unavailable('the answer was a web page, not a git repository');
    }
    return parseRefs(output.toString());
  } finally {
    await rm(trace, { force: true });
  }
}

export function tagListingOf({ head, tags }: GitRefs): Found<TagListing> | TooManyTags {
  if (tags.size > limits.tags) return { kind: 'too-many-tags', count: tags.size };
  const listed = [...tags].map(([name, { id, target }]) =>
    id === target ? { name, target } : { name, target, annotation: id },
  );
  return found({ head, tags: listed, unresolved: [] });
}

/** The id of the ref that leads to a commit; null if no ref does any more. */
export function refIdFor({ tag, target, annotation }: CommitRequest, refs: GitRefs): string | null {
  if (annotation !== undefined) return annotation;
  const ref = tag === null ? undefined : refs.tags.get(tag);
  if (ref?.target === target) return ref.id;
  return refs.head === target ? target : null;
}
