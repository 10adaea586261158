import { lmer } from 'eigenstat';
import { expect, test } from 'vitest';
import { clinics } from '../models/mixed/clinics.js';
import { expectClose, expectRefusal } from '../support/assertions.js';

const data = clinics();
const model = lmer('y ~ x + (x | clinic) + (1 | rater)', data);
const headingsOf = (svg) => [...svg.matchAll(/font-weight="bold">(.*?)</g)].map(([, heading]) => heading);

test('each effect has a panel, with its levels in order of size and their intervals', () => {
  expect(headingsOf(model.plot())).toEqual(['clinic: (Intercept)', 'clinic: x', 'rater: (Intercept)']);
  const svg = model.plot({ groups: ['rater'], level: 0.9 });
  const marks = [...svg.matchAll(/class="level"><title>(.*?)<.*?x1="(.*?)" x2="(.*?)".*?cx="(.*?)"/g)];
  const zero = Number(/class="no-effect" d="M([\d.]+)/.exec(svg)[1]);
  const { levels, values, sd } = model.ranef().rater;
  const order = [...levels.keys()].sort((a, b) => values.data[a] - values.data[b]);
  expect(marks.map(([, level]) => level)).toEqual(order.map((i) => levels[i]));
  const scale = values.data[order[0]] / (marks[0][4] - zero);
  expectClose(
    marks.map((mark) => mark.slice(2).map((x) => (x - zero) * scale)),
    order.map((i) => [-1.644854, 1.644854, 0].map((z) => values.data[i] + z * sd.data[i])),
    5e-3,
  );
});

test('many levels are drawn by rank in a small file, with the extremes named', () => {
  const g = Array.from({ length: 20_000 }, (_, i) => i >> 1);
  const y = g.map((level, i) => (level === 77 ? 9 : Math.sin(level)) + Math.sin(i * i) / 3);
  const svg = lmer('y ~ (1 | g)', { y, g }).plot();
  expect(svg.length).toBeLessThan(20_000);
  expect(svg).toMatch(/Rank among 10,000 levels.*>Highest<\/text><text[^>]*>77</s);
});

test("users' text stays text, a long name keeps its end, and effects of 0 can be drawn", () => {
  const g = [...'aaabbbccc'].map((name) => `<b>${'&'.repeat(40)} ${name}`);
  const svg = lmer('y ~ (1 | g)', { y: [1, 2, 3, 2, 3, 1, 3, 1, 2], g }).plot({ title: '<script>' });
  expect(svg).not.toMatch(/<b>|<script|NaN/);
  expect(svg).toMatch(/>&lt;b&gt;(&amp;)+…(&amp;)+ c<\/text>/);
});

test('its options are checked', () => {
  expectRefusal(() => model.plot({ groups: ['ratr'] }), 'ERR_VALUE', "did you mean 'rater'");
  expectRefusal(() => model.plot({ groups: 'rater' }), 'ERR_TYPE', 'groups');
  expectRefusal(() => model.plot({ level: 95 }), 'ERR_VALUE', 'level');
});
