// Exchanges files with NetworkX, igraph, pandas, NumPy and SciPy, which it installs with pip.
export default { files: ['__test__/interop/*.spec.mjs'], timeout: '10m', workerThreads: false }
