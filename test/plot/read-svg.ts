import { SaxesParser } from 'saxes';

export interface Node {
  name: string;
  attributes: Record<string, string>;
  children: Node[];
  text: string;
}

export type Pair = [number, number];

/** Throws unless `svg` is well-formed XML whose attributes hold only finite numbers. */
export function parse(svg: string): Node {
  const open: Node[] = [{ name: '', attributes: {}, children: [], text: '' }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    if (/NaN|Infinity|undefined/.test(Object.values(attributes).join())) throw new Error(`<${name}> is not finite`);
    const node = { name, attributes, children: [], text: '' };
    open[open.length - 1].children.push(node);
    open.push(node);
  });
  parser.on('text', (text) => {
    open[open.length - 1].text += text;
  });
  parser.on('closetag', () => open.pop());
  parser.write(svg).close();
  return open[0].children[0];
}

export const descendants = (node: Node): Node[] => node.children.flatMap((child) => [child, ...descendants(child)]);

/** The descendants with this name or class. */
export const all = (node: Node, kind: string) =>
  descendants(node).filter(({ name, attributes }) => name === kind || attributes.class === kind);

export const texts = (node: Node) => all(node, 'text').map(({ text }) => text);

export const tickValue = (label: string) => Number(label.replaceAll('−', '-'));

/** Reads a panel as a person would, in the units of its tick labels. */
export function readPanel(panel: Node) {
  const scale = (axis: 'x' | 'y', baseline: number) => {
    const ticks = all(panel, `${axis}-ticks`)[0].children;
    const [[from, low], [to, high]] = [ticks[0], ticks[ticks.length - 1]].map((tick) => [
      Number(tick.attributes[axis]) - baseline,
      tickValue(tick.text),
    ]);
    const perPixel = (high - low) / (to - from);
    return { perPixel: Math.abs(perPixel), at: (pixel: number) => low + (pixel - from) * perPixel };
  };
  const [x, y] = [scale('x', 0), scale('y', 4)];
  const toData = ([px, py]: number[]): Pair => [x.at(px), y.at(py)];
  const centres = (kind: string) =>
    all(all(panel, kind)[0], 'circle').map(({ attributes }) => toData([Number(attributes.cx), Number(attributes.cy)]));
  return {
    /** The distance on the screen between two places in the data. */
    pixelsApart: (a: Pair, b: Pair) => Math.hypot((a[0] - b[0]) / x.perPixel, (a[1] - b[1]) / y.perPixel),
    points: () => centres('points'),
    rings: () => centres('rings'),
    labels: () => texts(all(panel, 'labels')[0]),
    corners: (kind: string) =>
      all(panel, kind).flatMap(({ attributes }) =>
        attributes.d
          .split(/[ML]/)
          .slice(1)
          .map((corner) => toData(corner.split(' ').map(Number))),
      ),
    cells: () => cellsOf(all(panel, 'cells')[0]).map(({ at, shade }) => ({ at: toData(at), shade })),
  };
}

function cellsOf(group: Node) {
  const [left, top, size] = (group.attributes.transform.match(/[\d.]+/g) ?? []).map(Number);
  const cells: { at: Pair; shade: number }[] = [];
  for (const [shade, path] of group.children.entries()) {
    let [col, row] = [0, 0];
    for (const [, move, a, b, run] of path.attributes.d.matchAll(/([Mm])(\d+) (\d+)h(\d+)/g)) {
      [col, row] = move === 'M' ? [Number(a), Number(b)] : [col + Number(a), row + Number(b)];
      for (let i = 0; i <= Number(run); i++) cells.push({ at: [left + (col + i) * size, top + row * size], shade });
      col += Number(run);
    }
  }
  return cells;
}

export const readPanels = (svg: string) => all(parse(svg), 'panel').map(readPanel);

/** The height at `x` of the line through `corners`, which ascend. */
export function heightAt(corners: Pair[], x: number) {
  const next = corners.findIndex(([cornerX]) => cornerX >= x);
  if (next <= 0) return corners[next === 0 ? 0 : corners.length - 1][1];
  const [[x0, y0], [x1, y1]] = [corners[next - 1], corners[next]];
  return y0 + ((x - x0) / (x1 - x0)) * (y1 - y0);
}
