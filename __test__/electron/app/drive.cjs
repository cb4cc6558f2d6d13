// The entry of the app under test. It runs one scenario, writes what it saw as JSON, and quits.

const { writeFileSync } = require('node:fs')
const { join } = require('node:path')
const { once } = require('node:events')
const { setTimeout: sleep } = require('node:timers/promises')
const { app, BrowserWindow, dialog, utilityProcess } = require('electron')

const { SCENARIO, FOLDER, SCREENSHOT } = process.env
const probe = join(__dirname, 'probe.cjs')

const scenarios = {
  main: () => require(probe)(),

  async utility() {
    const child = utilityProcess.fork(probe)
    return (await once(child, 'message'))[0]
  },

  async renderer() {
    const window = new BrowserWindow({
      show: false,
      webPreferences: { nodeIntegration: true, contextIsolation: false },
    })
    await window.loadFile(join(__dirname, 'blank.html'))
    return window.webContents.executeJavaScript(`require(${JSON.stringify(probe)})()`)
  },

  /** Uses the example as a person would, but for the file dialog. */
  async example() {
    await require('./main.cjs')
    const [{ webContents: page }] = BrowserWindow.getAllWindows()
    const click = (id) => page.executeJavaScript(`document.getElementById('${id}').click()`)
    const look = `({
      status: document.getElementById('status').textContent,
      share: document.getElementById('progress').value,
      bars: [...document.getElementById('chart').children].map((bar) => bar.title),
    })`
    const until = async (isThere) => {
      for (;;) {
        const state = await page.executeJavaScript(look)
        if (isThere(state)) return state
        await sleep(20)
      }
    }
    const open = (path) => {
      dialog.showOpenDialog = async () => ({ filePaths: [path] })
      return click('open')
    }
    await open(join(FOLDER, 'long.txt'))
    const working = await until(({ status, share }) => status.startsWith('Searching') && share > 0)
    await click('cancel')
    const cancelled = await until(({ status }) => !status.startsWith('Searching'))
    await open(join(FOLDER, 'missing <b>.txt'))
    const failed = await until(({ status }) => /^[^R].*missing/.test(status))
    await open(join(__dirname, 'cube.txt'))
    const done = await until(({ bars }) => bars.length > 0)
    await page.executeJavaScript(
      'new Promise((painted) => requestAnimationFrame(() => requestAnimationFrame(painted)))',
    )
    if (SCREENSHOT) writeFileSync(SCREENSHOT, (await page.capturePage()).toPNG())
    return { working, cancelled, failed, done }
  },
}

app
  .whenReady()
  .then(scenarios[SCENARIO])
  .catch((error) => ({ error: String(error?.stack ?? error) }))
  .then((seen) => {
    writeFileSync(join(FOLDER, 'seen.json'), JSON.stringify(seen))
    app.quit()
  })
