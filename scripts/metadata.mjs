// What functions.json needs that Microsoft's generator cannot write.
import webpack from "webpack";

export const METADATA_FILE = "functions.json";

/** Without `allowErrorForDataTypeAny`, one #N/A in a range fails the formula before the function runs. */
function complete(generated) {
  return { allowErrorForDataTypeAny: true, ...generated };
}

/** A webpack plugin that completes the generated file. */
export function completeMetadata() {
  const tap = { name: "completeMetadata", stage: webpack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONS };
  return (compiler) =>
    compiler.hooks.thisCompilation.tap(tap.name, (compilation) =>
      compilation.hooks.processAssets.tap(tap, (assets) => {
        // The generator has reported why there is none.
        if (!assets[METADATA_FILE]) return;
        const metadata = complete(JSON.parse(assets[METADATA_FILE].source()));
        compilation.updateAsset(METADATA_FILE, new webpack.sources.RawSource(JSON.stringify(metadata, null, 2)));
      }),
    );
}
