const UNITS = ['kB', 'MB', 'GB'];

/** The bytes of `25 MB`, `1.5GB` or `500 kB`, counted in thousands; null for any other text. */
export function parseSize(text: string): number | null {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?([kmg]b)$/i.exec(text) ?? [];
  const power = UNITS.findIndex((one) => one.toLowerCase() === unit.toLowerCase()) + 1;
  return amount === undefined ? null : Math.round(Number(amount) * 1000 ** power);
}

/** Rounded up, so that a size that is over a limit never reads as the limit. */
export function formatSize(bytes: number): string {
  const power = bytes < 1e6 ? 1 : bytes < 1e9 ? 2 : 3;
  return `${Math.ceil(bytes / (1000 ** power / 100)) / 100} ${UNITS[power - 1] ?? ''}`;
}
