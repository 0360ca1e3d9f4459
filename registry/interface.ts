import * as z from 'zod';

export const definitionSchema = z.object({
  /** As it is exported. */
  name: z.string(),
  /** `function`, `macro`, `variable`, `type` and others. Later versions may add kinds. */
  kind: z.string(),
  /** How it is called, in its language's syntax; one line for each arity. */
  signature: z.string().optional(),
  /** Its docstring, else the comment before it. Plain text. */
  doc: z.string().optional(),
  /** From the package's folder. It may be another file than its module's. */
  path: z.string(),
  line: z.int(),
});

const moduleSchema = z.object({
  name: z.string(),
  path: z.string(),
  exports: z.array(z.string()),
  imports: z.array(z.string()),
  /** It may export more, which only running it would show. */
  incomplete: z.boolean().optional(),
  /** Only in a package's `api`, as is `definitions`. */
  doc: z.string().optional(),
  /** Of the exports whose definition was found, in their order. */
  definitions: z.array(definitionSchema).optional(),
});

/** The content file that a release's `interface` names, or a package's `api`. */
export const interfaceSchema = z.object({ modules: z.array(moduleSchema) });

export type Definition = z.infer<typeof definitionSchema>;
export type Module = z.infer<typeof moduleSchema>;
export type Interface = z.infer<typeof interfaceSchema>;

/** Null when the text is not an interface: the index is usable without its content files. */
export function parseInterface(text: string): Interface | null {
  try {
    return interfaceSchema.parse(JSON.parse(text));
  } catch {
    return null;
  }
}
