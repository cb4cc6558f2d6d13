// The lines of GeoJSON (RFC 7946) as a network. Each position is a vertex, and each step along a line an edge.

import { Growing } from '../boundary/columns.js'
import { requireHeap } from '../boundary/heap.js'
import { isRecord } from '../boundary/options.js'
import { invalid, show } from '../errors.js'
import { RangeLabels, type Labels } from '../labels/labels.js'
import { IndexTable } from '../labels/table.js'
import { fromIndexed } from '../structure/build.js'
import { reorderAll } from '../structure/data.js'
import { columnsOf, weightsOf, type Reader } from '../structure/from-json.js'
import type { Item } from '../structure/json-dialects.js'
import type { GraphState } from '../structure/state.js'

/** The mean radius of the Earth (IUGG), in metres. */
const EARTH_RADIUS = 6_371_008.8
const OTHER_GEOMETRIES = ['Point', 'MultiPoint', 'Polygon', 'MultiPolygon']
const TYPES = [
  'FeatureCollection',
  'Feature',
  'GeometryCollection',
  'LineString',
  'MultiLineString',
  ...OTHER_GEOMETRIES,
]
/** What the GeoJSON of 2008 calls longitude and latitude on WGS 84, and the datums within metres of it. */
const DEGREES = /CRS:?84|\b(4326|4979|4269|4258|4283|7844)$/

export function isGeoJson(json: unknown): json is Item {
  return isRecord(json) && json.nodes === undefined && TYPES.includes(json.type as string)
}

/** The great-circle distance, by the haversine formula, which stays exact over short distances. */
function metresBetween([lon1, lat1]: number[], [lon2, lat2]: number[]): number {
  const radians = Math.PI / 180
  const haversine = (degrees: number): number => Math.sin((degrees * radians) / 2) ** 2
  const squared =
    haversine(lat2 - lat1) + Math.cos(lat1 * radians) * Math.cos(lat2 * radians) * haversine(lon2 - lon1)
  return 2 * EARTH_RADIUS * Math.asin(Math.min(1, Math.sqrt(squared)))
}

function listOf(value: unknown, what: string): unknown[] {
  if (Array.isArray(value)) return value
  throw invalid(`${what} must be an array, not ${show(value)}`)
}

class Network {
  readonly longitudes = new Growing(Float64Array, 64)
  readonly latitudes = new Growing(Float64Array, 64)
  readonly sources = new Growing(Uint32Array, 64)
  readonly targets = new Growing(Uint32Array, 64)
  readonly metres = new Growing(Float64Array, 64)
  /** For each edge, the position of its feature. */
  readonly features = new Growing(Uint32Array, 64)
  /** The geometries that are no lines. */
  skipped = 0
  private readonly vertices = new IndexTable()

  add(geometry: unknown, feature: number): void {
    const { type, coordinates, geometries } = isRecord(geometry) ? geometry : ({} as Item)
    const place = `feature ${feature}`
    if (geometry === null || OTHER_GEOMETRIES.includes(type as string)) this.skipped++
    else if (type === 'LineString') this.addLine(coordinates, feature)
    else if (type === 'MultiLineString')
      for (const line of listOf(coordinates, `${place}: its lines`)) this.addLine(line, feature)
    else if (type === 'GeometryCollection')
      for (const part of listOf(geometries, `${place}: its geometries`)) this.add(part, feature)
    else throw invalid(`${place} has the geometry ${show(geometry)}, which is none of GeoJSON's`)
  }

  private addLine(positions: unknown, feature: number): void {
    let last: { position: number[]; vertex: number } | undefined
    for (const position of listOf(positions, `feature ${feature}: a line`) as number[][]) {
      const vertex = this.vertexAt(position, feature)
      if (last && last.vertex !== vertex) {
        this.sources.push(last.vertex)
        this.targets.push(vertex)
        this.metres.push(metresBetween(last.position, position))
        this.features.push(feature)
      }
      last = { position, vertex }
    }
  }

  private vertexAt(position: unknown, feature: number): number {
    const [longitude, latitude]: unknown[] = Array.isArray(position) ? position : []
    if (
      typeof longitude !== 'number' ||
      typeof latitude !== 'number' ||
      Math.abs(longitude) > 360 ||
      Math.abs(latitude) > 90
    )
      throw invalid(
        `feature ${feature} has the position ${show(position)}, which is not a longitude and then a latitude, in degrees`,
      )
    const key = `${longitude} ${latitude}`
    const known = this.vertices.get(key)
    if (known !== undefined) return known
    this.vertices.add(key, this.longitudes.length)
    this.longitudes.push(longitude)
    this.latitudes.push(latitude)
    return this.longitudes.length - 1
  }

  /** Shares each feature's weight among its edges, by their lengths. */
  shared(weights: number[]): Float64Array {
    const [metres, features, totals] = [
      this.metres.view(),
      this.features.view(),
      new Float64Array(weights.length),
    ]
    metres.forEach((length, edge) => (totals[features[edge]] += length))
    return metres.map((length, edge) => weights[features[edge]] * (length / totals[features[edge]] || 0))
  }
}

export function fromGeoJson(
  json: Item,
  { directed = false, weight }: { directed?: boolean; weight?: string | null },
  reader: Reader,
  notes: string[],
): GraphState<unknown> {
  const system = isRecord(json.crs) && isRecord(json.crs.properties) ? json.crs.properties.name : undefined
  if (typeof system === 'string' && !DEGREES.test(system))
    throw invalid(
      `the coordinates are in ${show(system)}; convert them to longitude and latitude (EPSG:4326), as GeoJSON requires`,
    )
  const features = json.type === 'FeatureCollection' ? listOf(json.features, 'features') : [json]
  const network = new Network()
  const properties = features.map((feature, i): Item => {
    const isFeature = isRecord(feature) && (feature.type === 'Feature' || 'geometry' in feature)
    const before = network.features.length
    network.add(isFeature ? (feature.geometry ?? null) : feature, i)
    if (!isFeature || network.features.length === before) return {}
    return {
      ...(feature.id !== undefined && { id: feature.id }),
      ...(isRecord(feature.properties) && feature.properties),
    }
  })
  const [order, origins] = [network.longitudes.length, network.features.view()]
  if (network.skipped > 0 && order === 0)
    throw invalid('the GeoJSON has no LineString or MultiLineString, and only lines are read')
  if (network.skipped > 0) notes.push(`passed over ${network.skipped} geometries that are no lines`)
  let weights: Float64Array | undefined = weight === null ? undefined : network.metres.view()
  if (typeof weight === 'string') {
    // What is no line needs no weight.
    const lines = new Set(origins)
    const hasWeights = properties.some((item) => Object.hasOwn(item, weight))
    const items = properties.map((item, i) => (lines.has(i) || !hasWeights ? item : { [weight]: 0 }))
    weights = network.shared(weightsOf(items, weight, reader, 'feature'))
  }
  const columns = columnsOf({ items: properties, skipped: [] })
  requireHeap('the table of attributes', 32 * Object.keys(columns).length * origins.length)
  const edges = { sources: network.sources.view(), targets: network.targets.view(), weights }
  return fromIndexed(edges, new RangeLabels(order) as Labels<unknown>, directed, {
    vertexData: { longitude: network.longitudes.view(), latitude: network.latitudes.view() },
    edgeData: reorderAll(columns, origins),
  })
}
