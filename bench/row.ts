/** One line of the benchmark's table. */
export interface BenchRow {
  work: string;
  /** What Tagshelf did. */
  measured: string;
  /** What Composer did, where it can do the same work. */
  composer?: string;
  target?: string;
  /** Left out where there is no target, or where it could not be checked. */
  met?: boolean;
}

export const count = (value: number) => Math.round(value).toLocaleString('en-US');
export const counted = (value: number, one: string, many = `${one}s`) =>
  `${count(value)} ${value === 1 ? one : many}`;
export const duration = (ms: number) =>
  ms < 1000 ? `${count(ms)} ms` : `${(ms / 1000).toFixed(ms < 10_000 ? 2 : 1)} s`;
export const bytes = (size: number) =>
  size < 1e6 ? `${count(size / 1e3)} KB` : `${(size / 1e6).toFixed(1)} MB`;
export const times = (ratio: number) => `${ratio.toFixed(1)} times`;

export function markdownTable(rows: BenchRow[]): string {
  const outcome = ({ target, met }: BenchRow) => {
    if (target === undefined) return '';
    if (met === undefined) return 'not checked';
    return met ? 'yes' : '**no**';
  };
  const lines = [
    ['Work', 'Composer', 'Tagshelf', 'Target', 'Met'],
    ['---', '---', '---', '---', '---'],
    ...rows.map((row) => [row.work, row.composer, row.measured, row.target, outcome(row)]),
  ];
  const cell = (text = '') => text.replaceAll('|', '\\|').replace(/\s+/g, ' ');
  return lines.map((line) => `| ${line.map((text) => cell(text)).join(' | ')} |`).join('\n');
}
