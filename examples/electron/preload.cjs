// All that the sandboxed page may do.

const { contextBridge, ipcRenderer } = require('electron')

contextBridge.exposeInMainWorld('graphs', {
  open: () => ipcRenderer.send('open'),
  cancel: () => ipcRenderer.send('cancel'),
  /** @param {(news: object) => void} listener */
  onNews: (listener) => void ipcRenderer.on('news', (_, news) => listener(news)),
})
