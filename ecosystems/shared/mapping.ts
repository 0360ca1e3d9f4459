import { TextError } from '../../registry/errors.js';
import { parseYaml } from '../../registry/yaml.js';

export type KeyPath = readonly (string | number)[];
export type LineFinder = (path: KeyPath) => number | undefined;

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const scalar = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;

/**
 * A JSON, YAML or TOML mapping. A description of the wrong type is merely left out, but
 * dependencies of the wrong type are an error, since to drop them would break installs silently.
 */
export class Mapping {
  readonly #fields: Record<string, unknown>;
  readonly #lineOf: LineFinder;
  readonly #path: KeyPath;

  /** Null and an empty list, which is how PHP writes an empty object, count as empty. */
  constructor(value: unknown, lineOf: LineFinder, path: KeyPath = []) {
    this.#lineOf = lineOf;
    this.#path = path;
    this.#fields = isMapping(value) ? value : {};
    const isEmpty =
      value === undefined || value === null || (Array.isArray(value) && !value.length);
    if (isMapping(value) || isEmpty) return;
    const what = path.length > 0 ? `"${path.join('.')}"` : 'the file';
    throw new TextError(`${what} must hold keys with values`, lineOf(path) ?? 1);
  }

  get keys(): string[] {
    return Object.keys(this.#fields);
  }

  get(key: string): unknown {
    return Object.hasOwn(this.#fields, key) ? this.#fields[key] : undefined;
  }

  line(...path: KeyPath): number | undefined {
    return this.#lineOf([...this.#path, ...path]);
  }

  inner(key: string): Mapping {
    return new Mapping(this.get(key), this.#lineOf, [...this.#path, key]);
  }

  /** An item of the list under `key`. */
  item(key: string, at: number, value: unknown): Mapping {
    return new Mapping(value, this.#lineOf, [...this.#path, key, at]);
  }

  text(key: string): string | undefined {
    return scalar(this.get(key));
  }

  /** Text that must be text if it is there. */
  constraint(key: string): string {
    const text = scalar(this.get(key) ?? '');
    if (text !== undefined) return text.trim();
    throw new TextError(`the constraint on "${key}" must be text, such as "^1.2"`, this.line(key));
  }

  /** One value or a list of them, each text or a mapping with a `name` or `type`. */
  texts(...keys: string[]): string[] {
    return keys
      .flatMap((key) => this.get(key))
      .flatMap((item) => scalar(isMapping(item) ? (item.name ?? item.type) : item) ?? []);
  }

  /** As `texts`, down a path of keys. Empty where anything on the way is no mapping. */
  textsAt(key: string, ...path: string[]): string[] {
    const [next, ...rest] = path;
    if (next === undefined) return this.texts(key);
    return isMapping(this.get(key)) ? this.inner(key).textsAt(next, ...rest) : [];
  }

  /** A list, or one text with commas. */
  words(key: string): string[] {
    return this.text(key)?.split(',') ?? this.texts(key);
  }
}

/** Throws `TextError`. */
export function readYaml(text: string): Mapping {
  const document = parseYaml(text);
  if (document.value === null) throw new TextError('the file is empty', 1, 1);
  return new Mapping(document.value, (path) => document.lineOf(path));
}
