// What functions.json needs that Microsoft's generator cannot write, and the help pages that it points to.
import webpack from "webpack";
import { helpFiles, helpUrl } from "./help.mjs";

export const METADATA_FILE = "functions.json";

/** Without `allowErrorForDataTypeAny`, one #N/A in a range fails the formula before the function runs. */
function complete(generated, url) {
  const functions = generated.functions.map((declared) => ({ ...declared, helpUrl: helpUrl(url, declared) }));
  return { allowErrorForDataTypeAny: true, ...generated, functions };
}

/** A webpack plugin that completes the generated file, for an add-in hosted at `url`. */
export function completeMetadata(url) {
  const tap = { name: "completeMetadata", stage: webpack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONS };
  return (compiler) =>
    compiler.hooks.thisCompilation.tap(tap.name, (compilation) =>
      compilation.hooks.processAssets.tap(tap, (assets) => {
        // The generator has reported why there is none.
        if (!assets[METADATA_FILE]) return;
        const metadata = complete(JSON.parse(assets[METADATA_FILE].source()), url);
        compilation.updateAsset(METADATA_FILE, new webpack.sources.RawSource(JSON.stringify(metadata, null, 2)));
        for (const [file, contents] of Object.entries(helpFiles(metadata.functions))) {
          compilation.emitAsset(file, new webpack.sources.RawSource(contents));
        }
      }),
    );
}
