import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import test from 'ava'
import { openRoadMap } from '../../examples/road-map.mjs'
import { saved } from '../files/support.mjs'

/** A degree along the equator or a meridian. */
const METRES = (6_371_008.8 * Math.PI) / 180

const positions = (text) => text.split(' ').map((position) => position.split(',').map(Number))
const road = (minutes, text) => ({
  type: 'Feature',
  properties: { minutes },
  geometry: { type: 'LineString', coordinates: positions(text) },
})

/** A slow street along the equator, a fast road round three sides of a square, and an island. */
const TOWN = JSON.stringify({
  type: 'FeatureCollection',
  features: [
    road(40, '0,0 1,0 2,0'),
    road(4, '0,0 0,2'),
    road(4, '0,2 2,2'),
    road(4, '2,2 2,0'),
    road(1, '9,9 9,8'),
  ],
})

const linesOf = ({ geometry }) => geometry.coordinates.map((line) => line.join(' ')).toSorted()

test('a route joins the vertices nearest to two positions, by metres or by minutes', (t) => {
  const file = saved(t, 'town.geojson', TOWN)
  const [from, to] = positions('-0.1,0.2 2.3,-0.4')
  const shortest = openRoadMap(file).route(from, to)
  t.deepEqual(shortest.geometry, { type: 'LineString', coordinates: positions('0,0 1,0 2,0') })
  t.true(Math.abs(shortest.properties.distance - 2 * METRES) < 1e-6)
  const timed = openRoadMap(file, { weight: 'minutes' })
  t.deepEqual(timed.route(from, to), { ...road(0, '0,0 0,2 2,2 2,0'), properties: { distance: 12 } })
  t.deepEqual(timed.route(from, from).geometry.coordinates, positions('0,0 0,0'))
  t.is(timed.route(from, [9, 9]), null)
})

test('an isochrone has each road once, as far as the time lasts', (t) => {
  const map = openRoadMap(saved(t, 'town.geojson', TOWN), { weight: 'minutes' })
  t.deepEqual(linesOf(map.isochrone([0, 0], 5)), ['0,0 0,2', '0,0 0.25,0', '0,2 0.5,2'])
  t.deepEqual(linesOf(map.isochrone([0, 0], 22)), [
    '0,0 0,2',
    '0,0 1,0',
    '0,2 2,2',
    '1,0 1.1,0',
    '2,0 1.5,0',
    '2,0 2,2',
  ])
})

test('the example prints GeoJSON', async (t) => {
  const file = saved(t, 'town.geojson', TOWN)
  const run = async (...args) =>
    JSON.parse((await promisify(execFile)(process.execPath, ['examples/road-map.mjs', file, ...args])).stdout)
  t.deepEqual((await run('0,0', '1.2,0')).geometry.coordinates, positions('0,0 1,0'))
  t.deepEqual(linesOf(await run('9,9', String(2 * METRES))), ['9,9 9,8'])
})
