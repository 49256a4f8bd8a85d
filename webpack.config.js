// Three targets that build apart: the library in lib/, and the add-in and the workbench, which share dist/.
// Run them through scripts/build.mjs.
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import CopyPlugin from "copy-webpack-plugin";
import CustomFunctionsMetadataPlugin from "custom-functions-metadata-plugin";
import { EsbuildPlugin } from "esbuild-loader";
import HtmlPlugin from "html-webpack-plugin";
import CssPlugin from "mini-css-extract-plugin";
import webpack from "webpack";
import { assemblyConstants } from "./scripts/assembly.mjs";
import { DEVELOPMENT_URL, hostedManifest } from "./scripts/manifest.mjs";
import { completeMetadata, METADATA_FILE } from "./scripts/metadata.mjs";
import { notices } from "./scripts/notices.mjs";

const root = import.meta.dirname;

/** Every supported Node and Office webview runs this as written, so hot loops are not rewritten. */
const SYNTAX = "es2022";

const ASSEMBLY = await assemblyConstants();

function base(name) {
  return {
    name,
    context: root,
    mode: "production",
    devtool: false,
    performance: false,
    cache: { type: "filesystem", buildDependencies: { config: [import.meta.filename] } },
    resolve: { extensionAlias: { ".js": [".ts", ".tsx", ".js"] } },
    module: {
      rules: [
        { test: /\.tsx?$/, loader: "esbuild-loader", options: { target: SYNTAX } },
        { test: /\.css$/, use: [CssPlugin.loader, "css-loader"] },
      ],
    },
  };
}

function library(name, target, entry) {
  const config = base(name);
  return {
    ...config,
    target: [target, SYNTAX],
    entry,
    experiments: { outputModule: true },
    output: { path: resolve(root, "lib"), filename: "[name].js", module: true, library: { type: "module" } },
    module: {
      // Takes out the packages' links to their source maps, which would lead nowhere from here.
      rules: [...config.module.rules, { test: /\.m?js$/, include: /node_modules/, extractSourceMap: true }],
      // A worker is an entry of its own, so `new URL("./x-worker.js", import.meta.url)` must come through untouched.
      parser: { javascript: { importMeta: false, url: false, worker: false, dynamicImportMode: "eager" } },
    },
    ignoreWarnings: [/source map/i],
    optimization: {
      // To keep the package small. Node's entry stays readable, for its users' stack traces.
      minimizer: [
        new EsbuildPlugin({
          include: /worker\.js$|^(cli|browser)\.js$/,
          target: SYNTAX,
          format: "esm",
          legalComments: "none",
        }),
      ],
      splitChunks: false,
    },
    plugins: [
      new webpack.DefinePlugin(ASSEMBLY),
      new webpack.BannerPlugin({ banner: "#!/usr/bin/env node", raw: true, include: "cli.js" }),
      notices(`${name}-notices.txt`),
    ],
  };
}

function page(name, { keep, ...rest }) {
  return {
    ...base(name),
    target: ["web", SYNTAX],
    ...rest,
    optimization: {
      minimizer: [new EsbuildPlugin({ target: SYNTAX, css: true, legalComments: "none" })],
      ...rest.optimization,
    },
    // Names are stable and the hash is in the query, so a rebuild never takes a file from under an open page.
    output: { path: resolve(root, "dist"), publicPath: "", uniqueName: name, clean: { keep }, ...rest.output },
  };
}

const isWorkbenchFile = (file) => /^(workbench(\/|$)|index\.html$)/.test(file);

function addin(url) {
  const functionFiles = readdirSync(resolve(root, "functions")).filter((file) => file.endsWith("functions.ts"));
  return page("addin", {
    keep: isWorkbenchFile,
    // The pane shares the functions' modules, and with them the one pool and the log of calls.
    entry: { functions: "./functions/index.ts", taskpane: { import: "./taskpane/index.tsx", dependOn: "functions" } },
    // What the first price does not need is imported under a chunk name that starts with "later-".
    output: { filename: "[name].js", chunkFilename: "chunk-[name].js?v=[contenthash:8]" },
    optimization: { splitChunks: false },
    plugins: [
      new webpack.DefinePlugin(ASSEMBLY),
      new webpack.NormalModuleReplacementPlugin(/\/further\.js$/, (module) => {
        module.request = module.request.replace("further.js", "further-fetched.js");
      }),
      new CustomFunctionsMetadataPlugin({
        input: functionFiles.map((file) => resolve(root, "functions", file)),
        output: METADATA_FILE,
      }),
      completeMetadata(url),
      new CssPlugin(),
      new HtmlPlugin({ template: "taskpane/taskpane.html", filename: "taskpane.html", hash: true }),
      new CopyPlugin({
        patterns: [
          { from: "assets", to: "assets" },
          { from: "LICENSE", to: "LICENSE.txt" },
          { from: "manifest.xml", transform: (xml) => hostedManifest(xml.toString(), url) },
        ],
      }),
      notices("third-party-notices.txt"),
    ],
  });
}

/** Univer and the glue only. The page loads the add-in's own functions.js and taskpane.js beside it. */
function workbench() {
  const dictionaries = {
    test: /engine-render[\\/]lib[\\/]es[\\/](?!index|doc-skeleton)[^\\/]+$/,
    loader: resolve(root, "scripts/no-hyphens.mjs"),
  };
  return page("workbench", {
    module: { rules: [...base("workbench").module.rules, dictionaries] },
    keep: (file) => !isWorkbenchFile(file),
    entry: { workbench: "./workbench/index.ts" },
    output: { filename: "workbench/[name].js", chunkFilename: "workbench/chunk-[id].js?v=[contenthash:8]" },
    plugins: [
      new CssPlugin({ filename: "workbench/[name].css" }),
      new CopyPlugin({ patterns: ["workbench/index.html"] }),
      notices("workbench/third-party-notices.txt"),
    ],
  });
}

/** Each target's webpack configurations. */
export const TARGETS = {
  library: () => [
    library("node", "node20", {
      index: "./src/index.ts",
      "node-worker": "./src/workers/node-worker.ts",
      serve: "./src/cli/serve.ts",
      cli: "./src/cli/main.ts",
    }),
    library("browser", "web", { browser: "./src/browser.ts", "web-worker": "./src/workers/web-worker.ts" }),
  ],
  addin: ({ url = DEVELOPMENT_URL }) => [addin(url)],
  workbench: () => [workbench()],
};

export default (options = {}) => Object.values(TARGETS).flatMap((target) => target(options));
