// Turns races into rows for readers.

import { duration, times } from '../harness/report.mjs'
import { fastest, type Cells, type Race } from '../harness/results.mjs'

const GRAPH_NAMES: Record<string, string> = {
  'facebook_combined.txt': 'facebook',
  'power.graph': 'power grid',
  'wing.graph': 'wing mesh',
  'NY.gr.gz': 'New York',
  'FLA.gr.gz': 'Florida',
  'bremen-t': 'Bremen',
  'seattle-d': 'Seattle',
  'rome-d': 'Rome',
}

/** `text` with the names of graphs in place of those of their files. */
export function withGraphNames(text: string): string {
  const named = Object.entries(GRAPH_NAMES).reduce((rest, [file, name]) => rest.replace(file, name), text)
  return named.replace(/roads\/|\.(txt|gr|mtx)(\.gz)?/g, '')
}

export function jobAndGraph({ title }: Race): [job: string, graph: string] {
  const [job, ...rest] = withGraphNames(title).split(', ')
  const graph = rest.join(', ').replace(/\d{4,}/g, (count) => Number(count).toLocaleString('en-US'))
  return [job, graph]
}

/** A peer that was stopped gives a lower bound, if none of that name finished. */
function ratioTo(race: Race, prefix = ''): string {
  const peer = fastest(race, prefix) ?? race.peers.find(({ name }) => name.startsWith(prefix))
  return peer ? `${peer.stopped ? 'over ' : ''}${times(peer.seconds / race.seconds)}` : ''
}

/** A row for each race, with those of one job together. Each of `others` is a peer with a column of its own. */
export function rowsOf(races: Race[], others: string[] = []): Cells[] {
  const jobs = races.map((race) => jobAndGraph(race)[0])
  const place = (race: Race): number => jobs.indexOf(jobAndGraph(race)[0])
  return races
    .toSorted((a, b) => place(a) - place(b))
    .map((race) => {
      const [[Job, Graph], peer] = [jobAndGraph(race), fastest(race)]
      if (!peer) throw new Error(`no peer ran ${race.title}`)
      return {
        Job,
        Graph,
        Ours: duration(race.seconds),
        'One thread': race.alone === undefined ? '' : duration(race.alone),
        'Fastest peer': `${peer.name}, ${duration(peer.seconds)}`,
        Ratio: ratioTo(race),
        ...Object.fromEntries(others.map((name) => [name, ratioTo(race, name)])),
      }
    })
}
