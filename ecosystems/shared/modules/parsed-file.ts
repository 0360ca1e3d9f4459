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
  mistake: z
    .object({ cause: z.string(), line: z.int().optional(), column: z.int().optional() })
    .optional(),
});

export type Unit = z.infer<typeof unitSchema>;
export type ParsedFile = z.infer<typeof parsedFileSchema>;

export interface Parser {
  /** Tells its results from another parser's for the same file. */
  id: string;
  /** Throws `DatumError` or `TextError`. */
  parse(text: string): Unit[];
}

export function namesIn(units: Unit[]): number {
  const sizeOf = ({ exports, imports, includes = [] }: Unit) =>
    1 + exports.length + imports.length + includes.length;
  return units.reduce((sum, unit) => sum + sizeOf(unit), 0);
}
