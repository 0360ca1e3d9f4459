/** The libraries that come with every implementation, or with one. */
export const BUILT_IN =
  /^(?:(?:scheme|rnrs|chicken|ice-9)(?:[/.]|$)|(?:gambit|chibi|guile|chezscheme)$)/;
