// Tests in Electron: that of the package `electron`, or the binary that ELECTRON_BINARY names. They need a display.
export default { files: ['__test__/electron/*.spec.mjs'], timeout: '3m', workerThreads: false }
