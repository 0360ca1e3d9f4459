import * as z from 'zod';

const moduleSchema = z.object({
  name: z.string(),
  path: z.string(),
  exports: z.array(z.string()),
  imports: z.array(z.string()),
});

/** The content file that a release's `interface` names. */
export const interfaceSchema = z.object({ modules: z.array(moduleSchema) });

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
