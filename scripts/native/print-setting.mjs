// Usage: node print-setting.mjs <target> <setting> [prefix]. Prints one value a line, for CMake and gyp.
import { platformVariants, settings } from './targets.mjs';

const [target, setting, prefix = ''] = process.argv.slice(2);
const targets = [...platformVariants, 'probe'];
if (!targets.includes(target)) throw new Error(`expected one of the targets ${targets.join(', ')}; got '${target}'`);

for (const value of settings[setting](target)) console.log(prefix + value);
