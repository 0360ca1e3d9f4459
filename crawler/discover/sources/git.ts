import { UsageError } from '../../../registry/errors.js';
import { repositoryName } from '../../../registry/urls.js';
import type { Source } from '../context.js';

/** One repository on any host. */
export const git: Source = async ({ id, location }, context, known) => {
  const candidate = await context.repository(repositoryName(location), location);
  if (!candidate && known.length === 0) {
    throw new UsageError(`${id} is private. Set includePrivate in registry.yml to list it.`);
  }
  return { candidates: candidate ? [candidate] : [] };
};
