// Fills the parts of the manual that lie between `<!-- measured: NAME -->` and `<!-- end -->`.

import { readFileSync, writeFileSync } from 'node:fs'
import { format, resolveConfig } from 'prettier'
import { fastest, type Cells, type Race, type Results } from '../harness/results.mjs'
import { chartOf } from './chart.mjs'
import { rowsOf, withGraphNames } from './races.mjs'

const PAGES = ['docs/benchmarks.md', 'docs/algorithms.md', 'docs/scaling-out.md']

/** A column that is empty throughout is left out. */
function markdown(rows: Cells[]): string {
  if (rows.length === 0) return 'None.'
  const headings = Object.keys(rows[0]).filter((heading) => rows.some((row) => row[heading]))
  const lines = [headings, headings.map(() => '-'), ...rows.map((row) => headings.map((key) => row[key]))]
  return lines.map((cells) => `| ${cells.map(withGraphNames).join(' | ')} |`).join('\n')
}

function tablesOf(suites: Record<string, Results>, all: Race[]): Record<string, Cells[]> {
  const of = (...names: string[]): Race[] => names.flatMap((name) => suites[name].races)
  const tables: Record<string, Cells[]> = {
    'peers win': rowsOf(all.filter((race) => fastest(race)!.seconds < race.seconds)),
    'all pairs': rowsOf(of('all-pairs'), ['SageMath']),
    matrices: rowsOf(of('matrices')),
    invariants: rowsOf(of('invariants'), ['SageMath']),
    betweenness: rowsOf(of('betweenness'), ['graphology']),
    spectral: rowsOf(of('spectral')),
    large: rowsOf(of('large')),
    weighted: rowsOf(of('weighted')),
    prepared: rowsOf(of('prepared'), ['fast_paths']),
    routes: rowsOf(of('routes')),
    structure: rowsOf(of('structure', 'files')),
  }
  for (const suite of Object.values(suites))
    for (const [name, rows] of Object.entries(suite.tables)) tables[name] = [...(tables[name] ?? []), ...rows]
  return tables
}

/** `origin` says what was measured, and where. */
export async function writeManual(suites: Record<string, Results>, origin: string): Promise<void> {
  const races = Object.values(suites).flatMap((suite) => suite.races)
  const tables = tablesOf(suites, races)
  const unused = new Set(Object.keys(tables))
  for (const page of PAGES) {
    const filled = readFileSync(page, 'utf8').replace(
      /(<!-- measured: (.+?) -->)[^]*?(<!-- end -->)/g,
      (_, start: string, name: string, end: string) => {
        if (name !== 'origin' && !unused.delete(name)) throw new Error(`${page}: nothing measured ${name}`)
        return [start, name === 'origin' ? origin : markdown(tables[name]), end].join('\n\n')
      },
    )
    writeFileSync(page, await format(filled, { ...(await resolveConfig(page)), filepath: page }))
  }
  if (unused.size > 0) throw new Error(`no page has a place for ${[...unused].join(', ')}`)
  writeFileSync('docs/ratios.svg', chartOf(races))
}
