export interface RequestCounts {
  graphql: number;
  /** GraphQL quota, as GitHub reports it. */
  points: number;
  rest: number;
  /** Exchanges with git servers, which cost no API quota. */
  git: number;
  /** Downloads of archives, lists and other indexes. */
  web: number;
}
