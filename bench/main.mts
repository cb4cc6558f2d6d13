// `npm run bench -- [suite ...] [--only TEXT]` times us and the peers on the same graphs, compares
// the answers and prints the ratios. Real graphs come from the folder that GRAPH_DATA names.
// `--save FILE` keeps the figures as JSON, unless an answer was wrong.

import { writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { select, summarise } from './harness/report.mjs'
import { results } from './harness/results.mjs'
import { SUITES } from './harness/suites.mjs'

const folder = new URL('suites/', import.meta.url)
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, save: { type: 'string' } },
})
const stranger = positionals.find((name) => !SUITES.includes(name))
if (stranger) {
  console.error(`There is no suite ${stranger}. The suites are ${SUITES.join(', ')}.`)
  process.exit(2)
}

select(values.only)
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`)
for (const name of positionals.length > 0 ? positionals : SUITES) {
  console.log(`\n# ${name}`)
  const suite = (await import(new URL(`${name}.mjs`, folder).href)) as { default(): Promise<void> }
  await suite.default()
}
summarise()
if (values.save && !process.exitCode) writeFileSync(values.save, JSON.stringify(results))
