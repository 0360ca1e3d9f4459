import { hasOutdatedReading } from '../../ecosystems/index.js';
import { pinOf } from '../../registry/lookup.js';
import { Unavailable } from '../../registry/outcome.js';
import type { Wanted } from '../discover/source.js';
import type { Claim } from '../packages/claims.js';
import {
  planPackage,
  wantedOf,
  type ReleasePlan,
  type OperatorSettings,
} from '../packages/plan.js';
import { checkoutReader, type ContentFiles } from './checkout-reader.js';
import type { ReadResult } from './read-result.js';

export interface ReadContext {
  rules: OperatorSettings;
  content: ContentFiles;
  rank: number;
  /** Also read what the index has already, at its pinned commits. */
  reread: boolean;
}

/** How many earlier releases lend their modules, which then need no fetching unless they changed. */
const REMEMBERED_RELEASES = 2;

function needsDescribing({ previous, takeover }: Claim, describedRelease: Wanted): boolean {
  if (!previous?.described || takeover || previous.status === 'missing') return true;
  return (
    pinOf(previous.described) !== describedRelease.target ||
    (describedRelease.version === null && !previous.unreleased)
  );
}

/** What is still to be read; `describedRelease` is among `wanted` if the package is to be described. */
export function pendingReads(claim: Claim, result: ReadResult, plan: ReleasePlan, reread: boolean) {
  const releases = [...plan.fresh, ...(reread ? plan.kept.map(wantedOf) : [])];
  const wanted: Wanted[] = releases.filter(({ version }) => !result.read.has(version ?? ''));
  if (
    !plan.describedRelease ||
    result.description ||
    !(reread || needsDescribing(claim, plan.describedRelease))
  ) {
    return { wanted, describedRelease: null };
  }
  const describedRelease = wanted.find(({ version }) => version === plan.describedRelease?.version);
  return describedRelease
    ? { wanted, describedRelease }
    : { wanted: [...wanted, plan.describedRelease], describedRelease: plan.describedRelease };
}

async function earlierInterfaces({ previous }: Claim, { content, reread }: ReadContext) {
  // What older readers made of a file must not stand in for reading it again.
  if (reread || !previous || hasOutdatedReading(previous)) return [];
  const ids = [previous.unreleased, ...previous.versions].flatMap(
    (contents) => contents?.interface ?? [],
  );
  const texts = await Promise.all(ids.slice(0, REMEMBERED_RELEASES).map((id) => content.read(id)));
  return texts.filter((text) => text !== null);
}

/** Reads all that a package needs, or throws `Unavailable`: nothing half-read is ever returned. */
export async function readPackage(
  claim: Claim,
  result: ReadResult,
  context: ReadContext,
): Promise<ReadResult> {
  const plan = planPackage(claim, result, context.rules);
  const { wanted, describedRelease } = pendingReads(claim, result, plan, context.reread);
  if (wanted.length === 0) return result;
  const reader = checkoutReader(claim, await earlierInterfaces(claim, context), context.content);
  const opened = await claim.candidate.remote.open(wanted, context.rank);

  // Over git, only opening a tag shows that it is of no commit, and that changes the plan.
  const fresh = new Set<Wanted>(plan.fresh);
  const rejected = new Map(result.rejected);
  for (const [position, one] of wanted.entries()) {
    const outcome = opened[position];
    const isNew = fresh.has(one) || one.version === null;
    if (isNew && outcome?.kind === 'invalid') rejected.set(one.target, outcome.fault);
    else if (isNew && outcome?.kind !== 'found') {
      throw new Unavailable(
        `${one.tag ?? one.version ?? 'its default branch'} changed while it was being read`,
      );
    }
  }
  if (rejected.size > result.rejected.size)
    return readPackage(claim, { ...result, rejected }, context);

  const read = new Map(result.read);
  let { description } = result;
  await Promise.all(
    wanted.map(async (one, position) => {
      const outcome = opened[position];
      // A pinned commit that has gone leaves what the index knows of it as it is.
      if (outcome?.kind !== 'found') return;
      const { commit, tree, date, archive } = outcome.value;
      const { contents } =
        one === describedRelease
          ? (description = await reader.describe(outcome.value, one.version))
          : await reader.read(outcome.value, one.version);
      // Describing a package anew does not change a release that is in the index.
      if (one.version !== null && (context.reread || fresh.has(one))) {
        read.set(one.version, { commit, tree, date, archive, ...contents });
      }
    }),
  );
  return { ...result, read, description };
}
