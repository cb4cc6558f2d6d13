// Routes and isochrones on the lines of a GeoJSON file, between any coordinates, as GeoJSON.
//
//   npm install kdbush geokdbush
//   node examples/road-map.mjs FILE LON,LAT LON,LAT    the route between two places
//   node examples/road-map.mjs FILE LON,LAT METRES     the roads within a distance

import { pathToFileURL } from 'node:url'
import { around } from 'geokdbush'
import KDBush from 'kdbush'
import { prepare, readGraph, shortestPath, verticesWithin } from 'short-digraph'

/**
 * Reads the roads, and builds both indexes once: ours for paths, and a spatial one for coordinates.
 * @param {string} path
 * @param {{ weight?: string }} [options] `weight` names a property of the lines, such as their minutes. The default is metres.
 */
export function openRoadMap(path, { weight } = {}) {
  const roads = /** @type {import('short-digraph').Graph<number>} */ (
    prepare(readGraph(path, { format: 'geojson', columns: { weight } }))
  )
  const { longitude, latitude } = /** @type {Record<string, Float64Array>} */ (roads.vertexData)
  const places = new KDBush(roads.order)
  for (let v = 0; v < roads.order; v++) places.add(longitude[v], latitude[v])
  places.finish()

  /** @param {number[]} position */
  const nearestVertex = ([lon, lat]) => around(places, lon, lat, 1)[0]
  /** @param {number} v */
  const positionOf = (v) => [longitude[v], latitude[v]]
  /** The position that lies `share` of the way from `u` to `v`. @param {number} u @param {number} v @param {number} share */
  const between = (u, v, share) => positionOf(u).map((start, i) => start + share * (positionOf(v)[i] - start))

  return {
    /**
     * The shortest way between the vertices nearest to two positions, as a LineString; `null` if there is none.
     * @param {number[]} from
     * @param {number[]} to
     */
    route(from, to) {
      const found = shortestPath(roads, nearestVertex(from), nearestVertex(to), { weighted: true })
      if (!found) return null
      // A line needs two positions.
      const vertices = found.path.length > 1 ? found.path : [found.path[0], found.path[0]]
      const geometry = { type: 'LineString', coordinates: vertices.map(positionOf) }
      return { type: 'Feature', properties: { distance: found.distance }, geometry }
    },

    /**
     * The roads within `limit` of the vertex nearest to a position, as a MultiLineString. Each ends where the limit runs out.
     * @param {number[]} from
     * @param {number} limit
     */
    isochrone(from, limit) {
      const near = verticesWithin(roads, [nearestVertex(from)], limit, { weighted: true })
      /** How much further one can go from `v`. @param {number} v */
      const leftAt = (v) => (near.has(v) ? limit - near.get(v) : -Infinity)
      const coordinates = []
      for (const [u] of near) {
        for (const { target: v, weight: length = 1 } of roads.outEdges(u)) {
          const isWhole = leftAt(u) + Math.max(leftAt(v), 0) >= length
          // A road that is reached from both ends is drawn from one.
          if (isWhole && (u < v || !near.has(v))) coordinates.push([positionOf(u), positionOf(v)])
          if (!isWhole && leftAt(u) > 0) coordinates.push([positionOf(u), between(u, v, leftAt(u) / length)])
        }
      }
      return { type: 'Feature', properties: { limit }, geometry: { type: 'MultiLineString', coordinates } }
    },
  }
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) {
  const [from, to] = process.argv.slice(3).map((text) => text.split(',').map(Number))
  if (from?.length !== 2 || !to || to.length > 2 || ![...from, ...to].every(Number.isFinite)) {
    console.error('Usage: node road-map.mjs FILE LON,LAT (LON,LAT | METRES)')
    process.exit(2)
  }
  const map = openRoadMap(process.argv[2])
  console.log(JSON.stringify(to.length > 1 ? map.route(from, to) : map.isochrone(from, to[0])))
}
