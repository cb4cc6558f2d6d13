// What a suite has measured, kept for the manual's tables.

/** One job, on us and on the peers. */
export interface Race {
  /** The job, a comma, and the graph. */
  title: string
  seconds: number
  /** On one thread, if the job has a use for more. */
  alone?: number
  /** The time of a peer that was stopped is a lower bound. */
  peers: { name: string; seconds: number; stopped: boolean }[]
}

/** A row of a table, by its columns' headings. */
export type Cells = Record<string, string>

export interface Results {
  races: Race[]
  /** The figures that are no race, by the name of their table. */
  tables: Record<string, Cells[]>
}

export const results: Results = { races: [], tables: {} }

/** The fastest of the peers that finished, among those whose names start with `prefix`. */
export function fastest({ peers }: Race, prefix = ''): Race['peers'][number] | undefined {
  return peers
    .filter(({ name, stopped }) => !stopped && name.startsWith(prefix))
    .toSorted((a, b) => a.seconds - b.seconds)[0]
}
