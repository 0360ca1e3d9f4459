/** The libraries that come with every implementation, or with one. */
export const BUILT_IN = /^(?:(?:scheme|rnrs)(?:\/|$)|(?:gambit|chibi|guile|chezscheme)$)/;
