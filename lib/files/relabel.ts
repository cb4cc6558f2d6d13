import { tabulate } from '../boundary/heap.js'
import { GraphError, show } from '../errors.js'
import { listedLabels } from '../labels/numbering.js'
import { GraphState } from '../structure/state.js'

const isPlainInteger = (value: unknown): boolean =>
  typeof value === 'string' && Number.isSafeInteger(Number(value)) && String(Number(value)) === value

/** The same graph with the values of the vertex attribute `name` for labels. As with ids, plain integers are numbers. */
export function relabel(state: GraphState<unknown>, name: string): GraphState<unknown> {
  const { labels, attached, order } = state
  const columns = attached.vertexData ?? {}
  const refusal = (problem: string): GraphError => {
    state.dispose()
    return new GraphError(
      'ERR_PARSE',
      `${problem}; \`labels\` needs an attribute with a value of its own for each vertex`,
    )
  }
  if (order === 0) return state
  if (!Object.hasOwn(columns, name)) {
    const others = Object.keys(columns).slice(0, 12).map(show).join(', ') || 'none'
    throw refusal(`there is no vertex attribute ${show(name)}, and the vertices have ${others}`)
  }
  const values = tabulate('the list of vertices', order, (i) => columns[name][i])
  const odd = values.findIndex((value) => !['string', 'number', 'bigint'].includes(typeof value))
  if (odd >= 0) throw refusal(`the vertex ${show(labels.at(odd))} has no string or number for ${show(name)}`)
  try {
    const renamed = listedLabels(values.every(isPlainInteger) ? values.map(Number) : values, undefined, name)
    return new GraphState(state.handle, renamed, state.directed, attached, state.prepared)
  } catch (error) {
    throw error instanceof GraphError && error.code === 'ERR_INVALID_ARGUMENT'
      ? refusal(error.message)
      : error
  }
}
