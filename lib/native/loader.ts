import { join } from 'node:path';
import { errorFrom } from '../errors.js';
import { findInstallation } from './installation.js';
import { type Failure, nativeMissing, type Wanted } from './missing.js';
import { hostPlatform } from './platform.js';
import { portableVariant, VARIANTS, type Variant } from './variants.js';

/** What the choice of a binary depends on. */
export interface Host extends Wanted {
  /** Loads a binary, given its path from the package's root. */
  load(path: string): unknown;
}

/** Loads the best variant of the addon that is present and that this CPU runs. */
export function loadAddon(): unknown {
  const { root, require } = findInstallation();
  return loadAddonOn({
    platform: hostPlatform(),
    arch: process.arch,
    root,
    requested: process.env.EIGENSTAT_VARIANT,
    load: (path) => require(join(root, path)),
  });
}

export function loadAddonOn(host: Host): unknown {
  const requested = parseVariant(host.requested);
  const failures: Failure[] = [];
  const tryLoad = (name: Variant | 'probe'): unknown => {
    const path = `prebuilds/${host.platform}-${host.arch}/${name}.node`;
    try {
      return host.load(path);
    } catch (error) {
      failures.push({ path, error });
      return undefined;
    }
  };

  const probe = tryLoad('probe') as { variants: Variant[] } | undefined;
  if (requested !== undefined && probe !== undefined && !probe.variants.includes(requested)) {
    const expected = `a variant that this CPU runs (${probe.variants.join(', ')})`;
    throw errorFrom('eigenstat', `expected EIGENSTAT_VARIANT to be ${expected}; got '${requested}'`, {
      code: 'ERR_VALUE',
    });
  }

  // Without the probe, only the portable variant is known to be safe.
  for (const variant of probe?.variants ?? [portableVariant(host.arch)]) {
    if (requested !== undefined && variant !== requested) continue;
    const addon = tryLoad(variant);
    if (addon !== undefined) return addon;
  }
  throw nativeMissing(host, failures);
}

function parseVariant(name: string | undefined): Variant | undefined {
  if (!name) return undefined;
  const variant = VARIANTS.find((known) => known === name);
  if (variant !== undefined) return variant;
  const expected = `one of ${VARIANTS.join(', ')}`;
  throw errorFrom('eigenstat', `expected EIGENSTAT_VARIANT to be ${expected}; got '${name}'`, {
    code: 'ERR_VALUE',
  });
}
