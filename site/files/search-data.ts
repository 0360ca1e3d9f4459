import type { Module } from '../../registry/interface.js';
import type { Package } from '../../registry/schema.js';
import { searchRow } from '../../registry/search.js';
import type { CatalogueRow } from '../browser/results.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { summaryOf } from '../catalogue/summary.js';

/** One entry of the file that the browser searches, as JSON. */
export function searchEntry(catalogue: Catalogue, pkg: Package, modules: Module[]): string {
  const row: CatalogueRow = { ...searchRow(pkg, modules), ...summaryOf(catalogue, pkg) };
  return JSON.stringify(row);
}
