// zig's library of compiler builtins also defines memset, exp, fma and much else of the C library, and those win over the
// system's. Its memset stores single bytes, and its log of a subnormal number is wrong. So a binary is linked to a copy
// without them.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { platforms } from './platforms.mjs';
import { crossFolder, llvm, toolsFolder } from './tools.mjs';
import { zig } from './zig.mjs';

/**
 * @param {string} name A platform.
 * @returns {Promise<string>} The object to link in place of zig's library.
 */
export async function builtinsFor(name) {
  const { system, triple } = platforms[name];
  const folder = join(crossFolder, 'builtins', name);
  const [whole, kept] = ['whole.o', 'kept.o'].map((file) => join(folder, file));
  mkdirSync(folder, { recursive: true });
  await zig(`compile the builtins for ${name}`, [
    ...['build-obj', join(toolsFolder, 'lib/zig/compiler_rt.zig'), '-target', triple, '-OReleaseFast', '-lc'],
    ...['-fno-builtin', '-fno-compiler-rt', '-fno-stack-check', '-fPIC', '-fstrip', '-ffunction-sections'],
    ...[`-femit-bin=${whole}`],
  ]);
  // A builtin's name starts with two underscores. macOS puts one more before every name.
  const ofCLibrary = system === 'darwin' ? /^_[a-z]\w*$/gm : /^[a-z]\w*$/gm;
  const names = llvm('nm', '--extern-only', '--defined-only', '--just-symbol-name', whole).match(ofCLibrary) ?? [];
  llvm('objcopy', ...names.map((each) => `--redefine-sym=${each}=${each}_of_zig`), whole, kept);
  return kept;
}
