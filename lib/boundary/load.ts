// Loads the binary of this platform, or says what to do without one.

import { GraphError } from '../errors.js'

const PREBUILT = /^(linux|darwin|win32)-(x64|arm64)$/

const UNBUNDLE =
  "leave short-digraph out of the bundle: with serverExternalPackages: ['short-digraph'] in Next.js, " +
  '--external:short-digraph in esbuild, externals in webpack, or external in Rollup and Vite'

/** The loader chains the failure of every place that it tried. This is the first that found a file. */
function refusalIn(failure: unknown): string | undefined {
  for (let error = failure as Error | undefined; error; error = error.cause as Error | undefined) {
    if (error !== failure && !/^Cannot find (module|package)|^Unsupported/.test(error.message))
      return error.message
  }
  return undefined
}

function adviceFor(failure: unknown): string {
  const platform = `${process.platform}-${process.arch}`
  const build =
    'install Rust (https://rustup.rs), and install short-digraph from its git repository, which builds it'
  const refusal = refusalIn(failure)
  if (refusal)
    return `its binary for ${platform} does not load (${refusal}). In a bundled app, ${UNBUNDLE}. To build one for this system, ${build}`
  if (!PREBUILT.test(platform)) {
    return `it has prebuilt binaries for Linux, macOS and Windows on x64 and arm64, and none for ${platform}. To build one, ${build}`
  }
  return (
    `its binary for ${platform} is not installed. That is an optional dependency, so install again on this ` +
    'platform without --omit=optional, after deleting node_modules and the lock file if they came from ' +
    `another. In a bundled app, ${UNBUNDLE}`
  )
}

let loaded: { connect?: unknown }
try {
  loaded = require('#native')
} catch (cause) {
  throw new GraphError('ERR_IO', `short-digraph cannot start: ${adviceFor(cause)}.`, { cause })
}
// A bundler that treats the binary as an asset leaves its path or its bytes in its place.
if (typeof loaded.connect !== 'function')
  throw new GraphError(
    'ERR_IO',
    `short-digraph cannot start: a bundler has replaced its binary; ${UNBUNDLE}.`,
  )
