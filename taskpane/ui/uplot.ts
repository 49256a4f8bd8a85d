// uPlot is fetched when the first chart is drawn, so that it does not delay the first price.
import type uPlot from "uplot";

/** As it loads, uPlot makes a number format for the browser's language. That throws on "en-US@posix", as Linux may give. */
function mendLanguage(): void {
  try {
    Intl.getCanonicalLocales(navigator.language);
  } catch {
    Object.defineProperty(navigator, "language", { value: "en-US" });
  }
}

export async function loadUPlot(): Promise<typeof uPlot> {
  mendLanguage();
  return (await import(/* webpackChunkName: "later-charts" */ "uplot")).default;
}
