import * as z from 'zod';

const unitSchema = z.object({
  /** Absent where the path gives the name, and for declarations that a library includes. */
  name: z.string().optional(),
  line: z.int().optional(),
  exports: z.array(z.string()),
  imports: z.array(z.string()),
  includes: z.array(z.string()).optional(),
});

/** What a source file gave. It depends on the file's bytes alone, so it holds for any path. */
export const parsedFileSchema = z.object({
  units: z.array(unitSchema),
  /** Why it could not be parsed. Stored interface files have this key. */
  mistake: z
    .object({ cause: z.string(), line: z.int().optional(), column: z.int().optional() })
    .optional(),
});

export type ModuleUnit = z.infer<typeof unitSchema>;
export type ParsedFile = z.infer<typeof parsedFileSchema>;

export interface SourceParser {
  /** Tells its results from another parser's for the same file. */
  id: string;
  /** Throws `DatumError` or `TextError`. */
  parse(text: string): ModuleUnit[];
}

export function namesIn(units: ModuleUnit[]): number {
  const sizeOf = ({ exports, imports, includes = [] }: ModuleUnit) =>
    1 + exports.length + imports.length + includes.length;
  return units.reduce((sum, unit) => sum + sizeOf(unit), 0);
}
