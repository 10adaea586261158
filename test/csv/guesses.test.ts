import type { CsvOptions } from 'eigenstat';
import { expect, onTestFinished, test, vi } from 'vitest';
import { type Content, read } from './support.js';

async function warningsOf(content: Content, options?: CsvOptions) {
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => emit.mockRestore());
  emit.mockClear();
  await read(content, options);
  for (const [, name] of emit.mock.calls) expect(name).toBe('EigenstatWarning');
  return emit.mock.calls.map(([message]) => message);
}

test.each<[string, Content, number, CsvOptions]>([
  ['two even delimiters', 'id,a;b\nx,0;1\ny,1;1\n', 1, { delimiter: ';' }],
  ['a header above a gap and words', 'name,v\n\nann,low\nbob,3\ncy,4\n', 1, { skip: 2 }],
  ['a short table above another', 'a,b\nx,1\nu,v,w\n1,2,3\n4,5,6\n7,8,9\n', 1, { skip: 2 }],
  ['one name above text', 'name\nann,x\nbob,y\ncy,z\n', 1, { skip: 1 }],
  ['a ## line as wide as a table of text', '\n##id,a\nx,y\nz,w\n', 2, { skip: 2 }],
  ['a comment as wide as a table of text', '# a, b\nname,city\nann,x\n', 1, { skip: 1 }],
  ['an empty last name', 'name,\nann,x\nbob,y\n', 1, { skip: 0 }],
  ['no header, and a missing number', 'ann,NA\nbob,2\ncy,3\n', 1, { header: false }],
  ['no header, and amounts', 'ann,$5.00\nbob,$6.00\n', 1, { header: false }],
  ['a year over other numbers', 'region,2019\nNorth,1.5\nSouth,2\n', 1, { header: true }],
  ['falling years', 'land,2020,2019\nA,1500,7\nB,30000,8\n', 1, { header: true }],
  ['numbers after rownames', 'rownames,1,2\na,5,6\nb,7,8\n', 1, { header: true }],
  ['spaces that may group thousands', 'a;b\n987;2\n5 678;3\n', 3, { thousands: ' ' }],
  ['fractions without a name', ',a\n1.5,1\n2.5,2\n', 1, { rowNames: false }],
  ['two words between spaces', 'city pop\nNew York 1\nSan Jose 2\n', 1, { rowNames: true }],
  ['commas that may group thousands', 'a;b\n987;2\n5,678;3\n', 3, { thousands: ',' }],
  ['commas that may make lists', 'a,b\n"1,2",2\n"3,4",3\n', 2, { decimal: ',' }],
  ['a dash among numbers', 'a,b\n1,2\n-,-\n3,4\n', 3, { missing: ['-'] }],
  ['bytes of a code page', Buffer.from('a,b\n\xa3\xf3d\xbc,1\n', 'latin1'), 2, { encoding: 'iso-8859-2' }],
])('%s: one warning names the line, and the option that ends it', async (_, file, line, options) => {
  const wanted = new RegExp(`^readCsv: line ${line} of .*table\\.csv .*option ${Object.keys(options)[0]}`);
  expect(await warningsOf(file)).toEqual([expect.stringMatching(wanted)]);
  expect(await warningsOf(file, options)).toEqual([]);
});

test.each(['Total', 'Mean'])('a last row labelled %s gives a warning', async (label) => {
  expect(await warningsOf(`a,b\nx,2\n${label},2\n`)).toEqual([expect.stringContaining(`labelled '${label}'`)]);
});

test.each([
  'a,b\n1.234,NA\n2.345,.\n3.456,4\n',
  'name,city\nann,none\nbob,-\n',
  'Rain in May\n\ntown;rain\nBonn;61,5\nGraz;1,234\n',
  '# Made by us, today\na,b\n1,2\n',
  '##format=x\n#FID\tIID\nf\ti\n',
  '#,name\n#1,a\n#2,b\n',
  '"","a"\n"1.1",5\n"7",6\n',
  '"a" "b"\n"Ann Lee" 1 2\n"Bo" 3 4\n',
  'a b\n1 5 6\n2 7 8\n',
  'id,full name\n1,Ann Lee\n2,Bo Li\n',
])('%j gives no warning', async (file) => {
  expect(await warningsOf(file)).toEqual([]);
});
