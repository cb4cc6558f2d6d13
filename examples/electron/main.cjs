// The main process. It owns the window and the file dialog, and passes messages on. It never touches the graph.
//
//   npm install && npm start

const { join } = require('node:path')
const { app, BrowserWindow, dialog, ipcMain, utilityProcess } = require('electron')

/** @returns {Promise<void>} */
async function start() {
  await app.whenReady()
  const webPreferences = { preload: join(__dirname, 'preload.cjs') }
  const window = new BrowserWindow({ width: 760, height: 480, autoHideMenuBar: true, webPreferences })
  /** @param {object} news */
  const tell = (news) => window.isDestroyed() || window.webContents.send('news', news)

  /** @type {import('electron').UtilityProcess | undefined} */
  let graphs
  /** @returns {import('electron').UtilityProcess} */
  const fork = () =>
    utilityProcess
      .fork(join(__dirname, 'graph-process.cjs'))
      .on('message', tell)
      .on('exit', () => {
        graphs = undefined
        tell({ kind: 'failed', message: 'The graph process has ended.' })
      })

  ipcMain.on('open', async () => {
    const [path] = (await dialog.showOpenDialog(window, { properties: ['openFile'] })).filePaths
    if (path) (graphs ??= fork()).postMessage({ path })
  })
  ipcMain.on('cancel', () => graphs?.postMessage({}))
  await window.loadFile(join(__dirname, 'index.html'))
}

module.exports = start()
