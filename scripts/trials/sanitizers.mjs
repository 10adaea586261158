// The builds with sanitizers, and the environments in which Node, which has none, can load them.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { machine } from 'node:os';
import { compilerIsClang, findCompiler } from '../native/toolchain.mjs';
import { wantedVariant } from '../native/variants.mjs';
import { BuildError } from '../support/report.mjs';
import { buildTrial } from './trial.mjs';

/** -UNDEBUG turns on Eigen's assertions. */
export const CHECKED = '-O1 -g1 -fno-omit-frame-pointer -UNDEBUG -D_GLIBCXX_ASSERTIONS';

/** The last of these is not part of `undefined` in GCC. Of the others, vptr needs symbols that the addon hides. */
const ADDRESS = '-fsanitize=address,undefined,float-cast-overflow -fno-sanitize=vptr -fno-sanitize-recover=all';

/** @param {string} file */
function libraryPath(file) {
  const [compiler, ...args] = findCompiler();
  const path = execFileSync(compiler, [...args, `-print-file-name=${file}`], { encoding: 'utf8' }).trim();
  if (!existsSync(path)) throw new BuildError(`the sanitizers need ${file}, which ${compiler} does not find`);
  return path;
}

/**
 * The runtime must come first in the process, and finds the C++ library's functions only if that is there by then.
 * @param {'asan' | 'tsan'} runtime
 */
function preload(runtime) {
  const file = compilerIsClang() ? `libclang_rt.${runtime}-${machine()}.so` : `lib${runtime}.so`;
  return [file, 'libstdc++.so'].map(libraryPath).join(':');
}

/**
 * @param {string} name
 * @param {string} flags
 * @param {'asan' | 'tsan'} runtime
 */
function buildSanitized(name, flags, runtime) {
  if (process.platform !== 'linux') throw new BuildError('the sanitized builds need Linux');
  const LD_PRELOAD = preload(runtime);
  const env = buildTrial(name, {
    EIGENSTAT_VARIANT: wantedVariant(),
    // Instrumented code draws false warnings.
    CXXFLAGS: `${CHECKED} ${flags} -w`,
    LDFLAGS: `${flags}${compilerIsClang() ? ' -shared-libsan' : ''}`,
  });
  return { ...env, LD_PRELOAD, TEST_BUILD: 'sanitized' };
}

/** AddressSanitizer and UndefinedBehaviorSanitizer. */
export function buildWithAddressSanitizer() {
  const options = [
    // Node frees little at exit, and its test processes are killed.
    'detect_leaks=0',
    // As malloc does, so that running out of memory can be tested.
    'allocator_may_return_null=1',
    // Fresh memory holds NaNs, which show in any result that reads it before writing it.
    'malloc_fill_byte=255',
    'max_malloc_fill_size=67108864',
  ];
  return {
    ...buildSanitized('address', `${ADDRESS} -DEIGENSTAT_ADDRESS_SANITIZER`, 'asan'),
    ASAN_OPTIONS: options.join(':'),
    UBSAN_OPTIONS: 'print_stacktrace=1',
  };
}

/** The pool's threads are never joined. */
export const THREAD_OPTIONS = 'halt_on_error=1:report_thread_leaks=0';

export function buildWithThreadSanitizer() {
  // Node is not instrumented, so what it does says nothing.
  const TSAN_OPTIONS = `${THREAD_OPTIONS}:ignore_noninstrumented_modules=1`;
  return { ...buildSanitized('threads', '-fsanitize=thread', 'tsan'), TSAN_OPTIONS };
}
