import * as z from 'zod';
import type { Definition } from '../../../registry/interface.js';

const names = z.array(z.string()).optional();
const flag = z.boolean().optional();

const unitSchema = z.object({
  /** Absent where the path gives the name, and in a file that a module includes. */
  name: z.string().optional(),
  line: z.int().optional(),
  aliases: names,
  /** It adds to the module of that name, which is declared elsewhere. */
  isPart: flag,
  exports: z.array(z.string()),
  imports: z.array(z.string()),
  /** Files of R7RS declarations, which must exist. */
  includes: names,
  /** Other included files, which may define and export. */
  sources: names,
  /** The modules whose exports are its own too. */
  reexports: names,
  /** The names that each of its exported structures binds, the structure's own first. */
  structures: z.array(z.array(z.string())).optional(),
  /** Structures that it imports, and exports all the names of. */
  importedStructures: names,
  incomplete: flag,
  /** It exports what its included files `define`, which is incomplete if one `definesMore`. */
  exportsAll: flag,
  defines: names,
  definesMore: flag,
  /** Its macros and functions that export. A module that `calls` one is incomplete. */
  exporters: names,
  calls: names,
});

/** What a source file gave. It depends on the file's bytes alone, so it holds for any path. */
export const parsedFileSchema = z.object({
  units: z.array(unitSchema),
  /** Why it could not be parsed. Stored interface files have this key. */
  mistake: z
    .object({ cause: z.string(), line: z.int().optional(), column: z.int().optional() })
    .optional(),
});

export interface SourceDefinition extends Omit<Definition, 'path'> {
  /** By a form that is not known, or one that only adds to a definition. Any other comes first. */
  isGuess?: boolean;
}

/** Never stored as it is: it holds what is said of private definitions too. */
export interface UnitDocs {
  doc?: string;
  definitions: SourceDefinition[];
  renames?: [exported: string, defined: string][];
  /** Included files that can only define, and so are read only for their documentation. */
  bodies?: string[];
}

export type ModuleUnit = z.infer<typeof unitSchema> & { docs?: UnitDocs };
export type LocatedUnit = ModuleUnit & { path: string };
export type ParsedFile = Omit<z.infer<typeof parsedFileSchema>, 'units'> & { units: ModuleUnit[] };

export interface SourceParser {
  /** Tells its results from another parser's for the same file. */
  id: string;
  /** Throws `DatumError` or `TextError`. */
  parse(text: string): ModuleUnit[];
}

export function namesIn(units: ModuleUnit[]): number {
  const sizeOf = (unit: ModuleUnit) =>
    [
      unit.exports,
      unit.imports,
      unit.includes,
      unit.sources,
      unit.reexports,
      unit.defines,
      unit.calls,
      unit.importedStructures,
      ...(unit.structures ?? []),
    ].reduce((sum, list) => sum + (list?.length ?? 0), 1);
  return units.reduce((sum, unit) => sum + sizeOf(unit), 0);
}
