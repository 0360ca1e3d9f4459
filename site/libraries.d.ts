// The parts in use of libraries that ship no types, or none that Node's resolution can follow.

declare module '@11ty/eleventy' {
  interface UserConfig {
    addTemplate(path: string, template: object): void;
    addTransform(name: string, transform: (content: string) => string | Buffer): void;
    setUseGitIgnore(use: boolean): void;
    setTemplateFormats(formats: string[]): void;
    setLiquidOptions(options: object): void;
    addLiquidFilter(name: string, filter: (value: unknown) => string): void;
    setNunjucksEnvironmentOptions(options: object): void;
    setFreezeReservedData(freeze: boolean): void;
    addGlobalData(name: string, value: unknown): void;
    ignores: Set<string>;
    dataFilterSelectors: Set<string>;
  }
  interface Options {
    configPath: false;
    quietMode: boolean;
    config(config: UserConfig): void;
  }
  export class Eleventy {
    constructor(input: string, output: string, options: Options);
    disableLogger(): void;
    write(): Promise<unknown>;
    toJSON(): Promise<unknown>;
  }
}

declare module '@dagrejs/dagre' {
  export class Graph {
    setGraph(label: object): this;
    setNode(name: string, label: object): this;
    setEdge(from: string, to: string, label?: object): this;
  }
  /** Writes sizes and positions into the labels. */
  export function layout(graph: Graph): void;
}

declare module 'markdown-it-emoji' {
  export function full(markdown: unknown, options: { shortcuts: object }): void;
}

declare module 'markdown-it-footnote' {
  export default function footnotes(markdown: unknown): void;
}

declare module 'markdown-it-task-lists' {
  export default function taskLists(markdown: unknown): void;
}
