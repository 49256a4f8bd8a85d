import LicensePlugin from "webpack-license-plugin";

const RULE = `\n\n${"-".repeat(80)}\n\n`;

/** Each licence text once, under the packages that carry it. */
function render(packages) {
  const byText = new Map();
  for (const { name, version, license, repository, licenseText, noticeText } of packages) {
    const text = [licenseText, noticeText].flatMap((part) => part?.trim() ?? []).join("\n\n");
    byText.set(text, `${byText.get(text) ?? ""}${name} ${version} (${license}) ${repository ?? ""}\n`);
  }
  return `${Array.from(byText, ([text, names]) => `${names}\n${text}`).join(RULE)}\n`;
}

/** A webpack plugin that writes the licence of every bundled package to `file`. */
export function notices(file) {
  return new LicensePlugin({
    outputFilename: file.replace(/\.txt$/, ".json"),
    includeNoticeText: true,
    additionalFiles: { [file]: render },
  });
}
