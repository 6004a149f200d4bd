// Writes one bundle for each runtime into dist/. Name bundles as arguments to build only those.
import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const common = {
  bundle: true,
  outdir: 'dist',
  logLevel: 'warning',
  metafile: true,
  minifySyntax: true,
  minifyWhitespace: true,
};
const node = { ...common, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };
const commonJs = { ...node, format: 'cjs', outExtension: { '.js': '.cjs' } };

/** @type {Record<string, import('esbuild').BuildOptions[]>} */
const BUNDLES = {
  // Split, so that mathjs and the compilers load only when a job needs them.
  cli: [
    {
      ...node,
      entryPoints: {
        cli: 'src/cli/main.ts',
        runner: 'src/runner/supervisor.ts',
        worker: 'src/runner/worker.ts',
        node: 'src/node.ts',
      },
      format: 'esm',
      splitting: true,
      chunkNames: 'chunks/[name]-[hash]',
      banner: {
        js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
      },
    },
  ],
  // extension.cjs is all that loads at activation; it requires the other two on demand.
  extension: [
    {
      ...commonJs,
      entryPoints: {
        extension: 'src/extension/activate.ts',
        lab: 'src/extension/openLab.ts',
        discover: 'src/sources/typescript/discover.ts',
      },
      external: ['vscode'],
    },
  ],
  library: [
    { ...node, entryPoints: ['src/index.ts'], format: 'esm', minifyWhitespace: false },
    { ...commonJs, entryPoints: ['src/index.ts'], minifyWhitespace: false },
  ],
  webview: [
    {
      ...common,
      entryPoints: { webview: 'webview/main.ts' },
      format: 'iife',
      target: 'es2022',
      minify: true,
      loader: { '.woff2': 'file', '.woff': 'empty', '.ttf': 'empty', '.svg': 'text' },
      assetNames: 'fonts/[name]',
    },
  ],
};

/** What the command line needs to draw a PNG. */
const COPIED = {
  'node_modules/@resvg/resvg-wasm/index_bg.wasm': 'dist/resvg.wasm',
  'node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf': 'dist/figures.ttf',
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BUNDLES);
const results = await Promise.all(
  names.flatMap((name) => BUNDLES[name]).map((options) => build(options)),
);

copyFileSync('node_modules/esbuild-wasm/esbuild.wasm', 'dist/esbuild.wasm');
if (names.includes('cli')) {
  chmodSync('dist/cli.js', 0o755);
  for (const [from, to] of Object.entries(COPIED)) copyFileSync(from, to);
  // `load` is asynchronous anyway, so CommonJS needs no second copy of the compilers.
  writeFileSync(
    'dist/node.cjs',
    "exports.load = async (...args) => (await import('./node.js')).load(...args);\n",
  );
}

// The list of bundled files, from which the third-party notices are made.
mkdirSync('.cache', { recursive: true });
writeFileSync(
  '.cache/bundled.json',
  JSON.stringify([
    ...results.flatMap((result) => Object.keys(result.metafile.inputs)),
    ...Object.keys(COPIED),
  ]),
);
