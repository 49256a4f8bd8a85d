/** Where manifest.xml points as written, and where `npm run sideload` serves. */
export const DEVELOPMENT_URL = "https://localhost:3000/";

/** The folder that will hold dist/, as a URL that ends in a slash. */
export function hostingUrl(text) {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:" || url.search || url.hash || url.username || url.password) {
    throw new Error(`url: must be a plain https address, such as https://example.com/sgpricer/, but is "${text}".`);
  }
  return `${url.origin}${url.pathname.replace(/\/?$/, "/")}`;
}

/** The manifest with its addresses moved to `url`. */
export function hostedManifest(xml, url) {
  const escaped = hostingUrl(url).replaceAll("&", "&amp;");
  return xml.replaceAll(DEVELOPMENT_URL, () => escaped);
}
