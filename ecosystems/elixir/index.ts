import type { Ecosystem } from '../contract.js';
import { mixExs } from './mix-exs.js';

export const elixir: Ecosystem = {
  id: 'elixir',
  title: 'Elixir',
  readerVersion: 2,
  manifests: [mixExs],
};
