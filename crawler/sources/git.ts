import { repositoryName } from '../../registry/urls.js';
import type { Source } from './source.js';

/** One repository on any host. */
export const git: Source = async ({ location }, context) => {
  const candidate = await context.repository(repositoryName(location), location);
  return { candidates: candidate ? [candidate] : [] };
};
