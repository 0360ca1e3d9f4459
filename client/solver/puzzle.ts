/** What one version, or the project, asks of a package. */
export interface Need<C> {
  package: string;
  /** How explanations word the constraint. Equal text must allow equal choices of a package. */
  text: string;
  allows(choice: C): boolean;
}

/** All that the solver knows. A choice is one version of a package; it is asked for lazily. */
export interface Puzzle<C> {
  needs: Need<C>[];
  /** Highest first. */
  choices(name: string): C[];
  needsOf(choice: C): Need<C>[];
  /** Tried before the highest. */
  isPreferred?(choice: C): boolean;
  /** Where two packages cannot both have their best, the lower rank gets it. */
  rank?(name: string): number;
}

/** One link of a chain: these choices of a package (or the project, for null) have this need. */
export interface Fact<C> {
  owner: { name: string; choices: C[] } | null;
  need: Need<C>;
}

export type Answer<C> =
  | { solved: true; chosen: Map<string, C> }
  /** The facts cannot all hold. They are in reading order, from the project outwards. */
  | { solved: false; facts: Fact<C>[] };
