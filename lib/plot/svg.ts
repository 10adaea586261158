// Only presentation attributes are used: a style sheet or an id would leak into a page that inlines the SVG.

import { withCommas } from '../common/commas.js';

export const COLOURS = {
  ink: '#1f2933',
  muted: '#59636e',
  frame: '#aab2bb',
  grid: '#eceff2',
  data: '#2b6cb0',
  smooth: '#e03e2d',
} as const;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export type Attributes = Readonly<Record<string, string | number>>;

const FONT_SIZE = 12;

// Under the u flag, the surrogate range matches only halves without a partner.
const FORBIDDEN = /[\p{Cc}\ud800-\udfff\ufffe\uffff]/gu;
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text for an element or a double-quoted attribute, without the characters that XML forbids. */
function escapeXml(content: string): string {
  return content
    .replace(/[\t\n\r]/g, ' ')
    .replace(FORBIDDEN, '')
    .replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** A coordinate, to a tenth of a pixel. */
export const pixels = (value: number): string => String(Math.round(value * 10) / 10);

/** `children` is markup: users' text goes through `text` instead. */
export function element(name: string, attributes: Attributes, children = ''): string {
  const listed = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? pixels(value) : escapeXml(value)}"`)
    .join('');
  return children === '' ? `<${name}${listed}/>` : `<${name}${listed}>${children}</${name}>`;
}

/** `y` is the baseline. */
export const text = (content: string, x: number, y: number, attributes: Attributes = {}): string =>
  element('text', { x, y, ...attributes }, escapeXml(content));

/** What a viewer shows while the pointer is over the element that holds it. */
export const tooltip = (content: string): string => element('title', {}, escapeXml(content));

export const rectangle = ({ left, top, right, bottom }: Box, attributes: Attributes): string =>
  element('rect', { x: left, y: top, width: right - left, height: bottom - top, ...attributes });

function widthInEms(character: string): number {
  if (/[ !'(),./:;I[\]fijlrt|-]/.test(character)) return 0.36;
  if (/[%@MWmw]/.test(character)) return 1;
  if (/[A-Z&]/.test(character)) return 0.78;
  return /[ -~−]/.test(character) ? 0.6 : 1.25;
}

/** A generous estimate, since the viewer chooses the font. */
export const textWidth = (content: string, fontSize = FONT_SIZE): number =>
  [...content].reduce((width, character) => width + fontSize * widthInEms(character), 0);

/** Cuts `content` to `width` pixels, ending it with an ellipsis. */
export function shorten(content: string, width: number, fontSize = FONT_SIZE): string {
  let kept = '';
  let used = 0;
  for (const character of content) {
    used += fontSize * widthInEms(character);
    if (used > width) return `${kept}…`;
    if (used + fontSize <= width) kept += character;
  }
  return content;
}

const reversed = (content: string): string => [...content].reverse().join('');

/** Cuts `content` to `width` pixels, starting it with an ellipsis. */
export function shortenStart(content: string, width: number, fontSize = FONT_SIZE): string {
  // No character is narrower than a pixel, so the rest of a very long text need not be read.
  return reversed(shorten(reversed(content.slice(-2 * Math.ceil(width))), width, fontSize));
}

/** Cuts the middle out of `content`, since names often differ only at their ends. */
export function shortenMiddle(content: string, width: number, fontSize = FONT_SIZE): string {
  if (shorten(content, width, fontSize) === content) return content;
  const end = shortenStart(content, width / 2, fontSize).replace(/^…/, '');
  return shorten(content, width - textWidth(end, fontSize), fontSize) + end;
}

export interface Figure {
  readonly width: number;
  readonly height: number;
  /** Drawn at the top, and the accessible name. */
  readonly title: string;
  /** What a screen reader says in place of the picture. */
  readonly description: string;
}

/** The space that `svgDocument` takes for the title. */
export const TITLE_HEIGHT = 44;
const TITLE_SIZE = 17;

/** A standalone SVG around the markup in `parts`. */
export function svgDocument({ width, height, title, description }: Figure, parts: readonly string[]): string {
  const heading = shorten(title, width - 48, TITLE_SIZE);
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': 'Helvetica, Arial, Liberation Sans, sans-serif',
    'font-size': FONT_SIZE,
    fill: COLOURS.ink,
  };
  const children = [
    element('title', {}, escapeXml(heading)),
    element('desc', {}, escapeXml(description)),
    element('rect', { width, height, fill: '#fff' }),
    text(heading, width / 2, 30, { 'text-anchor': 'middle', 'font-size': TITLE_SIZE }),
    ...parts.filter((part) => part !== ''),
  ];
  return `${element('svg', attributes, `\n${children.join('\n')}\n`)}\n`;
}

/** A confidence level, such as '95%'. */
export const levelText = (level: number): string => `${Number((100 * level).toPrecision(12))}%`;

/** Such as '1,000 rows'. */
export const counted = (count: number, noun: string): string => `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
