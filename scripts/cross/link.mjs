// Links one binary for any platform. Each holds a C++ library of its own, none of whose names may be seen outside: the
// loader would bind them to Node's C++ library, whose exceptions ours cannot catch.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { run } from '../support/commands.mjs';
import { builtinsFor } from './builtins.mjs';
import { platforms } from './platforms.mjs';
import { crossFolder, crossTool, toolsFolder } from './tools.mjs';
import { zig } from './zig.mjs';

export const ENTRY_POINTS = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];

function linuxOptions() {
  const script = join(crossFolder, 'exports.map');
  writeFileSync(script, `{ global: ${ENTRY_POINTS.join('; ')}; local: *; };\n`);
  // Without nodelete, a worker's exit would unload the code that the pool's threads are running.
  return ['-Wl,-z,nodelete', `-Wl,--version-script=${script}`];
}

/**
 * zig's own linker for macOS leaves weak definitions for the loader to replace, even hidden ones. So LLVM's links again.
 * It strips the binary itself, since stripping afterwards would break the signature.
 * @param {string} name
 * @param {string[]} inputs
 * @param {string} binary
 */
function linkForMacos(name, inputs, binary) {
  const { arch, triple } = platforms[name];
  const sdk = join(toolsFolder, 'lib/zig/libc/darwin');
  const { MinimalDisplayName: sdkVersion } = JSON.parse(readFileSync(join(sdk, 'SDKSettings.json'), 'utf8'));
  run(`link ${basename(binary)} for ${name}`, [
    ...[crossTool('ld64.lld'), '-dylib', '-arch', arch === 'x64' ? 'x86_64' : arch, '-dead_strip', '-x', '-S'],
    ...['-platform_version', 'macos', triple.replace(/.*macos\./, ''), sdkVersion],
    // Node-API comes from the program that loads the binary.
    ...['-undefined', 'dynamic_lookup', ...ENTRY_POINTS.flatMap((each) => ['-exported_symbol', `_${each}`])],
    // Or the binary would hold the path that it was built at.
    ...['-install_name', `@rpath/eigenstat-${basename(binary)}`],
    ...[...inputs, join(sdk, 'libSystem.tbd'), '-o', binary],
  ]);
}

/**
 * @param {string} name A platform.
 * @param {string[]} objects
 * @param {string} binary
 */
export async function link(name, objects, binary) {
  const { system, triple } = platforms[name];
  const inputs = [...objects, await builtinsFor(name)];
  const options = { linux: linuxOptions(), darwin: ['-Wl,-undefined,dynamic_lookup'], win32: [] }[system];
  const command = ['c++', '-target', triple, '-O3', '-shared', '-s', '-rtlib=none', ...options, ...inputs];
  const printed = await zig(`link ${basename(binary)} for ${name}`, [...command, '-o', binary]);
  // zig builds the C++ library when it links, and says in no other way where it has put it.
  const libraries = printed.match(/\S+\/libc\+\+(abi)?\.a/g) ?? [];
  if (system === 'darwin') linkForMacos(name, [...inputs, ...libraries], binary);
}
