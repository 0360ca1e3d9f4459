import { READER_VERSION } from '../../ecosystems/index.js';
import { pinOf } from '../../registry/lookup.js';
import { Unavailable } from '../../registry/outcome.js';
import type { Wanted } from '../discover/source.js';
import type { Claim } from '../packages/claims.js';
import { planPackage, wantedOf, type Plan, type Rules } from '../packages/plan.js';
import type { ContentFiles } from './checkout-reader.js';
import type { ReadResult } from './read-result.js';

export interface ReadContext {
  rules: Rules;
  content: ContentFiles;
  rank: number;
  /** Also read what the index has already, at its pinned commits. */
  reread: boolean;
}

/** How many earlier releases lend their modules, which then need no fetching unless they changed. */
const REMEMBERED_RELEASES = 2;

function needsDescribing({ previous, takeover }: Claim, face: Wanted): boolean {
  if (!previous?.described || takeover || previous.status === 'missing') return true;
  return (
    pinOf(previous.described) !== face.target || (face.version === null && !previous.unreleased)
  );
}

/** What is still to be read; `face` is among `wanted` if the package is to be described. */
export function workFor(claim: Claim, sighting: ReadResult, plan: Plan, reread: boolean) {
  const releases = [...plan.fresh, ...(reread ? plan.kept.map(wantedOf) : [])];
  const wanted: Wanted[] = releases.filter(({ version }) => !sighting.read.has(version ?? ''));
  if (!plan.face || sighting.description || !(reread || needsDescribing(claim, plan.face))) {
    return { wanted, face: null };
  }
  const face = wanted.find(({ version }) => version === plan.face?.version);
  return face ? { wanted, face } : { wanted: [...wanted, plan.face], face: plan.face };
}

async function earlierInterfaces({ previous }: Claim, { content, reread }: ReadContext) {
  // What older readers made of a file must not stand in for reading it again.
  if (reread || previous?.readerVersion !== READER_VERSION) return [];
  const ids = [previous.unreleased, ...previous.versions].flatMap(
    (contents) => contents?.interface ?? [],
  );
  const texts = await Promise.all(ids.slice(0, REMEMBERED_RELEASES).map((id) => content.read(id)));
  return texts.filter((text) => text !== null);
}

/** Reads all that a package needs, or throws `Unavailable`: nothing half-read is ever returned. */
export async function readPackage(
  claim: Claim,
  sighting: ReadResult,
  context: ReadContext,
): Promise<ReadResult> {
  const plan = planPackage(claim, sighting, context.rules);
  const { wanted, face } = workFor(claim, sighting, plan, context.reread);
  if (wanted.length === 0) return sighting;
  // Most crawls find nothing new, and never load the readers.
  const { checkoutReader } = await import('./checkout-reader.js');
  const reader = checkoutReader(claim, await earlierInterfaces(claim, context), context.content);
  const opened = await claim.candidate.remote.open(wanted, context.rank);

  // Over git, only opening a tag shows that it is of no commit, and that changes the plan.
  const fresh = new Set<Wanted>(plan.fresh);
  const rejected = new Map(sighting.rejected);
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
  if (rejected.size > sighting.rejected.size)
    return readPackage(claim, { ...sighting, rejected }, context);

  const read = new Map(sighting.read);
  let { description } = sighting;
  await Promise.all(
    wanted.map(async (one, position) => {
      const outcome = opened[position];
      // A pinned commit that has gone leaves what the index knows of it as it is.
      if (outcome?.kind !== 'found') return;
      const { commit, tree, date, archive } = outcome.value;
      const { contents } =
        one === face
          ? (description = await reader.describe(outcome.value, one.version))
          : await reader.read(outcome.value, one.version);
      // Describing a package anew does not change a release that is in the index.
      if (one.version !== null && (context.reread || fresh.has(one))) {
        read.set(one.version, { commit, tree, date, archive, ...contents });
      }
    }),
  );
  return { ...sighting, read, description };
}
