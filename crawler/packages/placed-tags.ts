// `tags.json` in the data folder: what became of the tags that the index does not account for, so
// that none is read twice. Losing it costs requests and nothing else.
import * as z from 'zod';
import type { Member } from '../../ecosystems/index.js';
import { dataPaths } from '../../registry/data-folder.js';
import { readIfPresent } from '../../registry/files.js';
import type { Package } from '../../registry/schema.js';
import { compareText, parseVersion } from '../../registry/versions.js';
import type { Claim } from './claims.js';

const placementSchema = z.object({
  version: z.string().refine((text) => parseVersion(text) !== null),
  directory: z.string(),
  manifest: z.string().nullable(),
  declaredName: z.string().optional(),
  /** The tag has no label, and this is the member that it means first. */
  isMain: z.boolean().optional(),
  isShared: z.boolean().optional(),
});

const placedTagSchema = z.object({
  target: z.string(),
  date: z.string().nullable(),
  releases: z.array(placementSchema),
  refusal: z.enum(['unplaced', 'malformed', 'not-a-commit']).optional(),
});

const recordSchema = z.object({
  /** Differs wherever the same tags could be placed differently. */
  rule: z.string(),
  /**
   * How many releases the repository had in the index when all its tags had been placed. With
   * another number, a tag that the index has for one member may be lacking for the next.
   */
  releases: z.int().nullable(),
  /** As JSON's order of keys is not kept for tags that are numbers. */
  tags: z.array(z.tuple([z.string(), placedTagSchema])),
});

/** A package at a version, as a tag releases it. */
export interface Placement extends z.infer<typeof placementSchema> {
  /** The members of that commit, while they are at hand. */
  siblings?: Member[];
}

export interface TagPlacement {
  releases: Placement[];
  refusal?: z.infer<typeof placedTagSchema>['refusal'];
}

export interface PlacedTag extends TagPlacement {
  target: string;
  date: string | null;
}

export type TagRecord = z.infer<typeof recordSchema>;

export function recordKey({ source, candidate: { repository } }: Claim): string {
  return `${source} ${repository?.id ?? repository?.url ?? ''}`;
}

/** By `recordKey`. A damaged file counts as none. */
export async function readTagRecords(data: string): Promise<Map<string, TagRecord>> {
  const text = (await readIfPresent(dataPaths(data).tags))?.toString() ?? '{}';
  try {
    return new Map(Object.entries(z.record(z.string(), recordSchema).parse(JSON.parse(text))));
  } catch {
    return new Map();
  }
}

/** One line a tag, for small diffs. */
export function formatTagRecords(records: Map<string, TagRecord>): string {
  const lines = [...records]
    .sort(([a], [b]) => compareText(a, b))
    .map(([key, { rule, releases, tags }]) => {
      const inner = tags.map((entry) => `\n    ${JSON.stringify(entry)}`).join(',');
      return `\n  ${JSON.stringify(key)}: {"rule": "${rule}", "releases": ${String(releases)}, "tags": [${inner}]}`;
    });
  return `{${lines.join(',')}\n}\n`;
}

export const countReleases = (packages: Package[]) =>
  packages.reduce((sum, { versions }) => sum + versions.length, 0);

/** The placed tags that a later crawl could not work out from the repository's `packages`. */
export function unaccountedTags(
  placed: Map<string, PlacedTag>,
  packages: Package[],
): TagRecord['tags'] {
  if (placed.size === 0) return [];
  const listed = new Set(
    packages.flatMap(({ versions }) =>
      versions.map(({ tag, commit, directory = '' }) => [tag, commit, directory].join(' ')),
    ),
  );
  return [...placed]
    .filter(
      ([tag, { target, releases }]) =>
        releases.length === 0 ||
        !releases.every(({ directory }) => listed.has([tag, target, directory].join(' '))),
    )
    .map(([tag, one]): TagRecord['tags'][number] => [tag, placedTagSchema.parse(one)])
    .sort(([a], [b]) => compareText(a, b));
}
