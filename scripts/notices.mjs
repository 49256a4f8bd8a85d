import LicensePlugin from "webpack-license-plugin";

const RULE = `\n\n${"-".repeat(80)}\n\n`;

function notice({ name, version, license, repository, licenseText }) {
  return [`${name} ${version} (${license})`, repository, licenseText?.trim()].filter(Boolean).join("\n\n");
}

/** A webpack plugin that writes the licence of every bundled package to `file`. */
export function notices(file) {
  return new LicensePlugin({
    outputFilename: file.replace(/\.txt$/, ".json"),
    additionalFiles: { [file]: (packages) => `${packages.map(notice).join(RULE)}\n` },
  });
}
