// The Racket reference, "Importing and Exporting".
import { append } from '../../registry/maps.js';
import { definedName, type ScannedForms } from '../shared/modules/definitions.js';
import { headOf, itemsOf, restOf, textOf, textsOf, type Datum } from '../shared/sexp/datum.js';
import { OLD_STRUCT, STRUCT, structNames } from './definitions.js';

type ExportedName = [exported: string, defined: string];

const same = (name: string): ExportedName => [name, name];
const MAX_EXPANDED = 40_000;

/** `./a.rkt` for the file `"a.rkt"`, since only its importer's path can make a module's name of it. */
const moduleOf = (path: Datum) => (path.kind === 'string' ? `./${path.text}` : textOf(path));

export function required(spec: Datum): string[] {
  const inner = restOf(spec);
  const head = headOf(spec) ?? '';
  if (spec.kind !== 'list') return [moduleOf(spec) ?? []].flat();
  if (/^(?:only|except|rename)-in$|^submod$/.test(head)) return inner.slice(0, 1).flatMap(required);
  if (/^(?:prefix-in|for-meta)$/.test(head)) return inner.slice(1).flatMap(required);
  return /^(?:combine-in|for-syntax|for-template)$/.test(head) ? inner.flatMap(required) : [];
}

/** What a module's `provide` forms export at run time. */
export class Provides {
  readonly names: ExportedName[];
  readonly reexports: string[] = [];
  /** The structures in a `struct-out` that it does not define itself. */
  readonly importedStructures: string[] = [];
  /** The contract of each name that has one. */
  readonly contracts = new Map<string, Datum>();
  exportsAll = false;
  incomplete = false;
  readonly #structs = new Map<string, string[]>();
  readonly #imports = new Map<string | undefined, Datum[]>();
  #expanded = 0;

  constructor(private readonly body: ScannedForms) {
    for (const form of body.forms) {
      const head = headOf(form) ?? '';
      if (!STRUCT.test(head) && !OLD_STRUCT.test(head)) continue;
      const names = structNames(restOf(form), OLD_STRUCT.test(head)).map(({ name = '' }) => name);
      this.#structs.set(names[0] ?? '', names);
    }
    for (const spec of body.under('require')) {
      if (!headOf(spec)?.startsWith('for-')) append(this.#imports, required(spec)[0], spec);
    }
    this.names = [
      ...body.under('provide').flatMap((spec) => this.#read(spec, true)),
      ...this.#contracted(body.under('provide/contract'), true),
    ];
  }

  /** The names of each structure that it defines and exports. */
  get structures(): string[][] {
    const exported = new Set(this.names.map(([outer]) => outer));
    return [...this.#structs].flatMap(([name, names]) => (exported.has(name) ? [names] : []));
  }

  #struct(name: string | undefined, isWhole: boolean): ExportedName[] {
    if (!name || !isWhole || this.#structs.has(name))
      return this.#many(this.#structs.get(name ?? ''));
    this.importedStructures.push(name);
    return [];
  }

  #unknown(): ExportedName[] {
    this.incomplete = true;
    return [];
  }

  /** One short form can stand for many names, any number of times. */
  #many(names: string[] | undefined): ExportedName[] {
    this.#expanded += names?.length ?? 0;
    return names && this.#expanded <= MAX_EXPANDED ? names.map(same) : this.#unknown();
  }

  /** `isWhole` unless a form around it changes the names, which must then be known here. */
  #read(spec: Datum, isWhole: boolean): ExportedName[] {
    if (spec.kind === 'symbol') return [same(spec.text)];
    const operands = restOf(spec);
    const [first, ...rest] = operands;
    const all = (specs: Datum[], whole = false) => specs.flatMap((one) => this.#read(one, whole));
    switch (headOf(spec)) {
      case 'combine-out':
      case 'protect-out':
        return all(operands, isWhole);
      case 'for-syntax':
      case 'for-label':
      case 'for-template':
      case 'for-space':
        return [];
      case 'rename-out':
        return operands.map((pair) => [textOf(restOf(pair)[0]) ?? '', headOf(pair) ?? '']);
      case 'prefix-out':
        return all(rest).map(([outer, inner]) => [(textOf(first) ?? '') + outer, inner]);
      case 'except-out': {
        const hidden = new Set(all(rest).map(([, inner]) => inner));
        return all(operands.slice(0, 1)).filter(([, inner]) => !hidden.has(inner));
      }
      case 'struct-out':
        return this.#struct(textOf(first), isWhole);
      case 'contract-out':
        return this.#contracted(operands, isWhole);
      case 'all-defined-out':
        this.exportsAll ||= isWhole;
        this.incomplete ||= this.body.definesMore;
        return this.#many(this.body.defines);
      case 'all-from-out':
        return operands.flatMap((path) => this.#allFrom(path, isWhole));
      default:
        return this.#unknown();
    }
  }

  /** What was imported from a module, which may be a part of it or under other names. */
  #allFrom(path: Datum, isWhole: boolean): ExportedName[] {
    const name = moduleOf(path);
    const specs = this.#imports.get(name);
    this.#imports.delete(name);
    if (!name || !specs) return this.#unknown();
    return specs.flatMap((spec) => {
      const [from, ...names] = restOf(spec);
      if (headOf(spec) === 'only-in' && from?.kind !== 'list') {
        return names.map((one): ExportedName => [
          textOf(itemsOf(one)[1] ?? one) ?? '',
          definedName(one) ?? '',
        ]);
      }
      if (spec.kind === 'list' || !isWhole) return this.#unknown();
      this.reexports.push(name);
      return [];
    });
  }

  #contracted(clauses: Datum[], isWhole: boolean): ExportedName[] {
    return clauses.flatMap((clause, at): ExportedName[] => {
      const [first, second, third, fourth] = itemsOf(clause);
      const name = textOf(first);
      // `#:exists (a b)` and its kin export nothing.
      if (name === undefined || clauses[at - 1]?.kind === 'keyword') return [];
      if (name === 'struct' && third) return this.#struct(definedName(second), isWhole);
      const [inner = name, outer = name] =
        name === 'rename' && fourth ? textsOf(restOf(clause)) : [];
      const contract = fourth ?? second;
      if (contract) this.contracts.set(inner, contract);
      return [[outer, inner]];
    });
  }
}
