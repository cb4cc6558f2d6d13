// The page. File names and messages are set as text, never as HTML.

const MOST_BARS = 24

/** @param {string} id */
const element = (id) => document.getElementById(id)

/**
 * One bar for each run of distances.
 * @param {{ distance: number, pairs: number }[]} counts
 */
function barsOf(counts) {
  const finite = counts.filter(({ distance }) => distance < Infinity)
  const [width, sums] = [Math.ceil(finite.length / MOST_BARS), []]
  finite.forEach(
    ({ pairs }, at) => (sums[Math.floor(at / width)] = (sums[Math.floor(at / width)] ?? 0) + pairs),
  )
  return sums.map((pairs, at) => {
    const [bar, label] = [document.createElement('div'), document.createElement('span')]
    bar.style.height = `${(100 * pairs) / Math.max(...sums)}%`
    bar.title = `${pairs} pairs`
    label.textContent = String(1 + at * width)
    bar.append(label)
    return bar
  })
}

/** @param {{ kind: string } & Record<string, any>} news */
function show(news) {
  const texts = {
    working: () => `${news.step}…`,
    done: () => `${news.name}: ${news.order} vertices and ${news.size} edges. Ordered pairs, by hops:`,
    cancelled: () => 'Cancelled.',
    failed: () => news.message,
  }
  element('status').textContent = texts[news.kind]()
  element('progress').value = news.share ?? Number(news.kind === 'done')
  element('cancel').disabled = news.kind !== 'working'
  element('chart').replaceChildren(...barsOf(news.counts ?? []))
}

element('open').addEventListener('click', window.graphs.open)
element('cancel').addEventListener('click', window.graphs.cancel)
window.graphs.onNews(show)
