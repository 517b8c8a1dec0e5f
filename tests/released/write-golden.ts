// `npm run golden`: writes what the generator makes today.
import { writeFileSync } from 'node:fs';
import { CASES, generateCase } from './cases';

for (const name of Object.keys(CASES)) writeFileSync(`tests/released/golden/${name}.ts`, generateCase(name));
