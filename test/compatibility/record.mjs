// Records what a release offers and gives: node test/compatibility/record.mjs BUILT_CLONE NUMBER
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { observe } from './observe.mjs';
import { publicNames } from './public-names.mjs';

const [clone, number] = process.argv.slice(2);
const record = { names: publicNames(resolve(clone)), ...observe(resolve(clone)) };
writeFileSync(new URL(`../reference/releases/release-${number}.json`, import.meta.url), `${JSON.stringify(record)}\n`);
