import type { TagOffers, Wanted } from '../../crawler/discover/source.js';
import { limits } from '../../registry/limits.js';
import { found, invalid, type Found, type Invalid } from '../../registry/outcome.js';
import { tooManyTags } from '../../registry/tag-faults.js';

export interface Refs {
  head: string | null;
  /** `id` is what the ref holds; `target` is that, with every annotated tag peeled off. */
  tags: Map<string, { id: string; target: string }>;
}

/** Reads the output of `git ls-remote`, or of `git show-ref --head --dereference`. */
export function parseRefs(output: Buffer): Refs {
  const refs: Refs = { head: null, tags: new Map() };
  for (const line of output.toString().split('\n')) {
    const [, id, tag, peeled] =
      /^([0-9a-f]{40,64})[ \t](?:HEAD|refs\/tags\/(.+?)(\^\{\})?)$/s.exec(line) ?? [];
    if (id === undefined) continue;
    if (tag === undefined) refs.head = id;
    else refs.tags.set(tag, { id: peeled ? (refs.tags.get(tag)?.id ?? id) : id, target: id });
  }
  return refs;
}

export function offersOf({ head, tags }: Refs): Found<TagOffers> | Invalid {
  if (tags.size > limits.tags) return invalid(tooManyTags(tags.size));
  return found({
    kind: 'tags',
    head,
    tags: [...tags].map(([name, { target }]) => ({ name, target })),
  });
}

/** The id of the ref that leads to what is wanted; null if no ref does any more. */
export function refIdFor({ tag, target }: Wanted, refs: Refs): string | null {
  const ref = tag === null ? undefined : refs.tags.get(tag);
  if (ref?.target === target) return ref.id;
  return refs.head === target ? target : null;
}
