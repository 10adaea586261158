const POWERS_OF_TWO = [32, 64, 128, 256, 512, 1024, 2048];
const BETWEEN = [24, 48, 96, 192, 384, 768, 1500, 3000];

export const SIZES: readonly number[] = [
  16,
  17,
  ...POWERS_OF_TWO.flatMap((n) => [n - 1, n, n + 1]),
  ...BETWEEN,
  4000,
].toSorted((a, b) => a - b);

interface Shape {
  readonly formula: string;
  readonly order: 'column' | 'row';
  dimensions(n: number): [rows: number, cols: number];
}

const square: Shape = { formula: 'n × n', order: 'column', dimensions: (n) => [n, n] };
const thin: Shape = { formula: '64n × 40', order: 'column', dimensions: (n) => [64 * n, 40] };

export const SHAPES = {
  square,
  'row-major': { ...square, order: 'row' },
  tall: { formula: '16n × n', order: 'column', dimensions: (n) => [16 * n, n] },
  wide: { formula: 'n × 16n', order: 'column', dimensions: (n) => [n, 16 * n] },
  thin,
  'thin row-major': { ...thin, order: 'row' },
} as const satisfies Record<string, Shape>;

export type ShapeName = keyof typeof SHAPES;
