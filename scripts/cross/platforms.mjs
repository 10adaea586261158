// The platforms that a release has binaries for.

/**
 * @typedef {object} Platform
 * @property {'linux' | 'darwin' | 'win32'} system
 * @property {'x64' | 'arm64'} arch
 * @property {string} triple For zig, with the oldest version of the system that the binary runs on.
 * @property {string[]} variants
 */

const X64 = ['avx512', 'avx2', 'baseline'];

/**
 * By the name of the folder in prebuilds/. The oldest versions are those that Node 20 itself needs.
 * @type {Record<string, Platform>}
 */
export const platforms = {
  'linux-x64': { system: 'linux', arch: 'x64', triple: 'x86_64-linux-gnu.2.28', variants: X64 },
  'linux-arm64': { system: 'linux', arch: 'arm64', triple: 'aarch64-linux-gnu.2.28', variants: ['neon'] },
  'linuxmusl-x64': { system: 'linux', arch: 'x64', triple: 'x86_64-linux-musl', variants: X64 },
  'darwin-arm64': { system: 'darwin', arch: 'arm64', triple: 'aarch64-macos.11.0', variants: ['neon'] },
  // macOS turns AVX-512 on only at its first use, so the probe never finds it there.
  'darwin-x64': { system: 'darwin', arch: 'x64', triple: 'x86_64-macos.10.15', variants: ['avx2', 'baseline'] },
  'win32-x64': { system: 'win32', arch: 'x64', triple: 'x86_64-windows-gnu', variants: X64 },
};
