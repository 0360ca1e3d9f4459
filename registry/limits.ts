const MB = 1024 * 1024;

/** Past one of these an item gets a problem, and the rest of the crawl goes on. */
export const limits = {
  fileBytes: MB,
  readmeBytes: 2 * MB,
  nesting: 200,
  tags: 50_000,
  moduleFiles: 2_000,
  archiveBytes: 200 * MB,
  fetchBytes: 1024 * MB,
  archiveFiles: 50_000,
} as const;
