// Nothing but a Mac runs these binaries, so this reads what its loader would.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { NODE_API_FUNCTIONS } from '../../scripts/cross/compile.mjs';
import { ENTRY_POINTS } from '../../scripts/cross/link.mjs';
import { llvm } from '../../scripts/cross/tools.mjs';
import { binariesOf, captures, OF_C_LIBRARY, symbols, useUnpacked } from './unpacked.js';

const pathOf = useUnpacked();
const headersOf = (binary) => llvm('objdump', '--macho', '--private-headers', pathOf(binary));

/** The pages whose SHA-256 is not the one in the signature's code directory, which must cover all that precedes it. */
function spoiledPages(bytes: Buffer, start: number) {
  const signature = bytes.subarray(start);
  expect(signature.readUInt32BE(0)).toBe(0xfade0cc0);
  const directory = signature.subarray(signature.readUInt32BE(16));
  const [magic, , , flags, hashes, , , count, covered] = Array.from({ length: 9 }, (_, k) =>
    directory.readUInt32BE(4 * k),
  );
  const page = 2 ** directory[39];
  expect({ magic, adHoc: flags & 2, hashType: directory[37], covered, count }).toEqual({
    magic: 0xfade0c02,
    adHoc: 2,
    hashType: 2,
    covered: start,
    count: Math.ceil(start / page),
  });
  const hashOf = (k) =>
    createHash('sha256')
      .update(bytes.subarray(k * page, Math.min((k + 1) * page, start)))
      .digest();
  return [...Array(count).keys()].filter((k) => !hashOf(k).equals(directory.subarray(hashes + 32 * k).subarray(0, 32)));
}

describe.each(binariesOf('darwin-arm64', 'darwin-x64'))('%s', (binary) => {
  const isArm = binary.includes('arm64');

  test('is for its CPU, on the oldest macOS that Node 20 runs on', () => {
    const headers = headersOf(binary);
    expect(headers).toMatch(isArm ? /MH_MAGIC_64 +ARM64 +ALL/ : /MH_MAGIC_64 +X86_64 +ALL/);
    expect(captures(headers, /minos (\S+)/g)).toEqual([isArm ? '11.0' : '10.15']);
  });

  test('takes Node-API from the program, and all else from libSystem', () => {
    expect(captures(headersOf(binary), /LC_LOAD_DYLIB\n.*\n +name (\S+)/g)).toEqual(['/usr/lib/libSystem.B.dylib']);
    const imports = llvm('nm', '-m', '--undefined-only', pathOf(binary)).trim().split('\n');
    const others = imports.filter((line) => !line.endsWith('(from libSystem)'));
    const names = others.map((line) => /external _(\w+) \(dynamically looked up\)$/.exec(line)?.[1] ?? line);
    for (const name of binary.includes('probe') ? [] : OF_C_LIBRARY) {
      expect(imports).toContainEqual(expect.stringContaining(` _${name} (from libSystem)`));
    }
    expect(names).toContain('napi_create_string_utf8');
    expect(names.filter((name) => !NODE_API_FUNCTIONS.includes(name))).toEqual([]);
  });

  test('names only the entry points of an addon, and lets the loader replace nothing of its own', () => {
    expect(symbols('--defined-only', pathOf(binary))).toEqual(ENTRY_POINTS.map((name) => `_${name}`));
    expect(captures(headersOf(binary), /weak_bind_size (\d+)/g)).toEqual(['0']);
  });

  // An Intel Mac asks for no signature.
  test.runIf(isArm)('has a whole signature', () => {
    const [start] = captures(headersOf(binary), /LC_CODE_SIGNATURE\n.*\n +dataoff (\d+)/g).map(Number);
    const bytes = readFileSync(pathOf(binary));
    expect(spoiledPages(bytes, start)).toEqual([]);
    bytes[100] ^= 1;
    expect(spoiledPages(bytes, start)).toEqual([0]);
  });
});
