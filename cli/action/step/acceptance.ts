import { accept } from '../../../crawler/index.js';
import { readIndex } from '../../../registry/data-folder.js';
import { TagshelfError } from '../../../registry/errors.js';
import { splitSpec } from '../../../registry/names.js';
import { print } from '../../terminal.js';
import type { ActionInputs } from './inputs.js';

/** Each moved tag or claim on a name that `specs` could mean, with where it points. */
async function awaitingAcceptance({
  data,
  accept: specs,
}: ActionInputs): Promise<Map<string, string[]>> {
  const packages = (await readIndex(data))?.packages ?? [];
  const targetsOf = (spec: string) => {
    const { name, version } = splitSpec(spec);
    return packages
      .filter((pkg) => pkg.name === name || pkg.formerNames.includes(name))
      .flatMap(({ versions, claimants = [] }) => [
        ...versions
          .filter((release) => version === undefined || release.version === version)
          .flatMap((release) => release.movedTo ?? []),
        ...(version === undefined ? claimants.map((claimant) => claimant.id ?? claimant.url) : []),
      ]);
  };
  return new Map(specs.map((spec) => [spec, targetsOf(spec)]));
}

/**
 * Gives a function that applies the `accept` input, once before each crawl. After a lost race it
 * takes only what it took the first time: a tag that moved again is not what the operator saw.
 */
export function acceptance(inputs: ActionInputs): () => Promise<void> {
  let first: Map<string, string[]> | undefined;
  return async () => {
    if (inputs.accept.length === 0) return;
    const awaiting = await awaitingAcceptance(inputs);
    for (const [spec, targets] of awaiting) {
      const seen = first?.get(spec);
      // The winner of the race has accepted it already.
      if (seen && targets.length === 0) continue;
      if (seen && targets.some((target) => !seen.includes(target))) {
        throw new TagshelfError(
          `${spec} changed again during this run. Look, then accept it anew.`,
        );
      }
      for (const line of await accept({ data: inputs.data, specs: [spec] }))
        print(`Accepted ${line}.`);
    }
    first ??= awaiting;
  };
}
