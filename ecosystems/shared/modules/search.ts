import type { Module } from '../../../registry/interface.js';
import type { Fault } from '../../../registry/schema.js';
import type { ChosenManifest } from '../../read/read-manifest.js';
import { faultIn, type ParseError } from '../parse-error.js';
import type { ParsedFile } from './parsed-file.js';
import type { SourceFile, SourceTree } from './source-tree.js';

export interface Findings {
  modules: Module[];
  faults: Fault[];
}

/** Finds the modules of one language in a release. */
export type ModuleSearch = (
  tree: SourceTree,
  manifest: ChosenManifest | null,
  packageName: string,
) => Promise<Findings>;

export function badModule(path: string, mistake: ParseError): Fault {
  return faultIn(path, mistake, 'bad-module', `Correct ${path} and tag a new release.`);
}

export function faultsOf(files: (SourceFile & ParsedFile)[]): Fault[] {
  return files.flatMap(({ path, mistake }) => (mistake ? [badModule(path, mistake)] : []));
}

export const distinct = (names: string[]) => [...new Set(names)];
