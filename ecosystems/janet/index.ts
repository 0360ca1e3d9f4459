import type { Ecosystem } from '../contract.js';
import { projectJanet } from './project-janet.js';

export const janet: Ecosystem = {
  id: 'janet',
  title: 'Janet',
  readerVersion: 2,
  manifests: [projectJanet],
};
