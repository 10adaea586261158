import { once } from 'node:events';
import { closeSync, existsSync, linkSync, openSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join, sep } from 'node:path';
import { text } from 'node:stream/consumers';
import { buildInfo } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { slowdown } from '../support/pace.mjs';
import { hasBash, hasSignals, hasSymbolicLinks, ignoresCase } from '../support/platform.js';
import { expectFailure, workplace } from './run.js';

const FIT = ['lm', 'Volume ~ Girth', 'trees.csv'];
const longFile = (rows) => `x,y\n${'1.5,2\n2.25,7\n4,1\n'.repeat(rows / 3)}`;

describe('help', () => {
  test('each command has its own, with an example that any shell can run', () => {
    const { run } = workplace();
    const commands = [...run(['--help']).matchAll(/^ {2}([a-z-]+) \[options\]/gm)].map(([, name]) => name);
    expect(commands).toEqual(expect.arrayContaining(['lm', 'glm', 'predict', 'scale', 'pca', 'qr-keep', 'info']));
    for (const name of commands)
      expect(run([name, '--help'])).toMatch(new RegExp(`Examples?:\n  eigenstat ${name} [^']*$`));
  });

  test('info and --version tell what is installed', () => {
    const { json, run } = workplace();
    const version = run(['--version']).trim();
    expect(version).toMatch(/^\d+\.\d+\.\d+/);
    expect(json(['info', '--threads', '3'])).toMatchObject({ ...buildInfo(), version, threads: 3 });
    expect(run(['info'])).toMatch(/^eigen +3\.4\.0$/m);
  });
});

describe('errors', () => {
  test.each([
    [[], /Usage: eigenstat/],
    [['lmm'], /unknown command 'lmm'.*Did you mean one of lm, mlm/s],
    [['lm', 'y ~ x'], /missing required argument 'files'/],
    [[...FIT, '--wieghts', 'w'], /Did you mean --weights/],
    [[...FIT, '--method', '6'], /0 to 5/],
    [[...FIT, '--decimal', ';'], /--decimal/],
    [[...FIT, '--stream', '--plot', 'fit.svg'], /every row/],
    [[...FIT, '--save', './trees.csv'], /also an input/],
    [[...FIT, '--plot', 'fit.png'], /plots are SVG/],
    [[...FIT, '--save', 'out', '--plot', 'out'], /also given to --save/],
    [['lm', 'y ~ x', '-', '-'], /only once/],
    [['glm', 'y ~ x', 'trees.csv', '--family', 'normal'], /gaussian/],
    [['pca', 'trees.csv', '--rank', '1.5'], /an integer/],
    [['scale', 'trees.csv', 'air.csv'], /too many arguments/],
  ])('%j is a fault of usage', (args, mention) => {
    const { status, stdout, stderr } = workplace().attempt(args);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(mention);
  });

  test.each([
    [['lm', 'Volume ~ Girth', 'absent.csv'], /cannot read absent\.csv: no such file/],
    [['lm', 'Volume ~ Girth', '.'], /it is a folder/],
    [['lm', 'Volume ~ Grith', 'trees.csv'], /Grith.*Girth/s],
    [['lm', 'Volume ~ (Girth', 'trees.csv'], /\^/],
    [['lm', 'log(Volume - 10.2) ~ Girth', 'trees.csv'], /-Infinity in row 3 /],
    [['lm', 'log(Volume - 10.2) ~ Girth', 'trees.csv', '--stream'], /-Infinity in row 3 /],
    [['glm', 'Volume ~ Girth', 'trees.csv', '--family', 'binomial'], /in row 1$/m],
    [['lm', 'y ~ x', 'ragged.csv'], /line 3 of ragged\.csv/],
    [['lm', 'y ~ x', '-'], /standard input.*empty/],
    [[...FIT, 'air.csv'], /air\.csv has no column 'Girth'/],
    [[...FIT, '--save', 'absent/model.json'], /cannot write absent\/model\.json: no such file/],
  ])('%j fails with its cause', (args, mention) => {
    expectFailure(workplace({ 'ragged.csv': 'x,y\n1,2\n3\n4,5\n6,7\n' }).attempt(args, ''), mention);
  });

  test("a file's text cannot command the terminal", () => {
    const { stderr } = workplace().attempt(['scale', '-'], 'x,"a\u001b[2Jb"\n1,p\n2,q\n');
    expect(stderr).toContain('a\\x1b[2Jb');
  });
});

describe('two names for one file', () => {
  function expectClash({ status, stderr }, mention) {
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(mention) });
  }

  test('by a whole path or a hard link', () => {
    const { attempt, folder } = workplace();
    linkSync(join(folder, 'trees.csv'), join(folder, 'linked.csv'));
    for (const path of [join(folder, 'trees.csv'), 'linked.csv'])
      expectClash(attempt([...FIT, '--save', path]), /also an input/);
  });

  test.runIf(hasSymbolicLinks)('that is yet to be made, by a link to its folder', () => {
    const { attempt, folder } = workplace();
    symlinkSync(folder, join(folder, 'here'), 'dir');
    expectClash(attempt([...FIT, '--save', 'out', '--plot', 'here/out']), /also given to --save/);
  });

  test.runIf(ignoresCase)('by another case', () => {
    const { attempt } = workplace();
    expectClash(attempt([...FIT, '--save', 'TREES.CSV']), /also an input/);
    expectClash(attempt([...FIT, '--save', 'out', '--plot', 'OUT']), /also given to --save/);
  });
});

describe('output', () => {
  test("a path that ends in the system's separator is a folder", () => {
    expectFailure(workplace().attempt([...FIT, '--save', `new${sep}`]), /it is a folder/);
  });

  test('the null device takes any number of files', () => {
    const { run, folder } = workplace();
    const before = readdirSync(folder);
    expect(run([...FIT, '--save', devNull, '--plot', '/dev/null'])).toContain('Coefficients');
    expect(readdirSync(folder)).toEqual(before);
  });

  test('a reader that goes away is no error', async () => {
    const { child, ended } = workplace({ 'long.csv': longFile(900_000) }).start(['scale', 'long.csv']);
    const stderr = text(child.stderr);
    child.stdout.once('data', () => child.stdout.destroy());
    expect([await ended, await stderr]).toEqual([[0, null], '']);
  });

  test.runIf(hasBash)('a closed pipe is quiet', () => {
    const { status, stdout, stderr } = workplace({ 'long.csv': longFile(90_000) }).shell(
      '"$EIGENSTAT" scale long.csv | head -1',
    );
    expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: 'x,y\n', stderr: '' });
  });

  test.runIf(hasBash && existsSync('/dev/full'))('a full disk is an error, and costs no other result', () => {
    const { shell, attempt, read } = workplace();
    expectFailure(shell('"$EIGENSTAT" scale trees.csv > /dev/full'), /standard output: no space left/);
    const { status, stdout, stderr } = attempt([...FIT, '--save', '/dev/full', '--plot', 'fit.svg']);
    expect([status, stderr]).toEqual([1, 'eigenstat lm: cannot write /dev/full: no space left on device\n']);
    expect([stdout, read('fit.svg')]).toEqual([
      expect.stringContaining('Coefficients'),
      expect.stringContaining('</svg>'),
    ]);
  });

  test
    .runIf(hasBash)
    .each([
      'scale trees.csv',
      'scale trees.csv --json',
      'predict model.json trees.csv',
      'pca trees.csv --out -',
      `lm 'Volume ~ Girth' trees.csv --save -`,
      'lm --help',
    ])('%s fails where its last byte does not fit', (line) => {
    const { shell, run, read } = workplace();
    run([...FIT, '--save', 'model.json']);
    const whole = Buffer.byteLength(shell(`"$EIGENSTAT" ${line}`).stdout);
    const withRoom = (bytes) =>
      shell(`head -c ${16 * 1024 - bytes} /dev/zero > out; ulimit -f 16; "$EIGENSTAT" ${line} >> out`);
    expectFailure(withRoom(whole - 1), /cannot write to standard output: file too large/);
    expect([withRoom(whole).status, Buffer.byteLength(read('out'))]).toEqual([0, 16 * 1024]);
  });

  test.runIf(hasBash)('a copy of standard input that does not fit is an error', () => {
    const { shell } = workplace({ 'long.csv': longFile(300) });
    expectFailure(shell('ulimit -f 1; cat long.csv | "$EIGENSTAT" scale -'), /copy standard input.*file too large/);
  });

  test.runIf(hasBash)('a write that fails half way leaves the old file', () => {
    const { shell, folder, read } = workplace({ 'long.csv': longFile(9000), 'out.csv': 'old' });
    const before = readdirSync(folder);
    expectFailure(
      shell('ulimit -f 16; "$EIGENSTAT" scale long.csv --out out.csv'),
      /cannot write out\.csv: file too large/,
    );
    expect([read('out.csv'), readdirSync(folder)]).toEqual(['old', before]);
  });

  test.runIf(hasSignals)('Ctrl-C leaves the old file, and no temporary one', async () => {
    const { start, folder, temporary, read } = workplace({ 'out.csv': 'old' });
    const before = readdirSync(folder);
    const { child, ended } = start(['scale', '-', '--out', 'out.csv']);
    child.stdin.end(longFile(3_000_000));
    await expect
      .poll(() => readdirSync(folder).length, { interval: 2, timeout: 30_000 * slowdown })
      .toBe(before.length + 1);
    expect(readdirSync(temporary)).toHaveLength(1);
    child.kill('SIGINT');
    expect(await ended).toEqual([null, 'SIGINT']);
    expect([read('out.csv'), readdirSync(folder), readdirSync(temporary)]).toEqual(['old', before, []]);
  });

  // The Python that comes with macOS never returns from `pty.spawn`.
  test.runIf(hasBash && process.platform === 'linux')('long work shows a bar on a terminal only, and clears it', () => {
    const { shell } = workplace({ 'long.csv': longFile(90_000) });
    // The reader holds the command up from its first byte on.
    const slow = '"$EIGENSTAT" scale long.csv | (read -r header; sleep 1; wc -l)';
    expect(shell(slow).stderr).toBe('');
    const terminal = `import os, pty; pty.spawn(["bash", "-c", os.environ["LINE"]])`;
    const { stdout } = shell(`TERM=xterm LINE='${slow}' python3 -c '${terminal}' < /dev/null`);
    const [bar, after] = stdout.split('\u001b[2K');
    expect(bar).toMatch(/Writing \[.{5,}\] \d+%/);
    expect(after).toMatch(/^\s*90000\s*$/);
  });
});

test('a file that is rewritten while predict reads it is an error', async () => {
  const { start, run, folder } = workplace({ 'long.csv': longFile(3_600_000), 'short.csv': longFile(9) });
  run(['lm', 'y ~ x', 'short.csv', '--save', 'model.json']);
  const { child, ended } = start(['predict', 'model.json', 'long.csv']);
  const stderr = text(child.stderr);
  // The full pipe holds the command up until the file has changed.
  await once(child.stdout, 'data');
  writeFileSync(join(folder, 'long.csv'), 'y,x', { flag: 'r+' });
  const [status] = await ended;
  expectFailure({ status, stdout: '', stderr: await stderr }, /long\.csv changed/);
});

test('/dev/stdout adds to the file that standard output adds to', () => {
  const { attempt, folder, read } = workplace({ log: 'earlier\n', 'x.csv': 'x\n1\n2\n3\n' });
  const log = openSync(join(folder, 'log'), 'a');
  attempt(['scale', 'x.csv', '--out', '/dev/stdout'], undefined, { stdio: ['ignore', log, 'ignore'] });
  closeSync(log);
  expect(read('log')).toBe('earlier\nx\n-1\n0\n1\n');
});

test('/dev/stdin is standard input, be that a stream or a file', () => {
  const { attempt, run, folder } = workplace({ 'x.csv': 'x\n1\n2\n3\n' });
  expect(run(['scale', '/dev/stdin'], 'x\n3\n2\n1\n')).toBe('x\n1\n0\n-1\n');
  const file = openSync(join(folder, 'x.csv'), 'r');
  const { stdout } = attempt(['scale', '/dev/stdin'], undefined, { stdio: [file, 'pipe', 'pipe'] });
  closeSync(file);
  expect(stdout).toBe('x\n-1\n0\n1\n');
});
