// The names of the suites.

import { readdirSync } from 'node:fs'

export const SUITES = readdirSync(new URL('../suites/', import.meta.url)).map((file) =>
  file.replace(/\.mjs$/, ''),
)
