// How Office shows the pane: in which theme, and whether at all.
import type { Theme } from "./ui/theme.js";

/** Undefined where Office does not say. `isDarkTheme` is missing from many builds, so go by the background. */
export function officeTheme(): Theme | undefined {
  const channels = Office.context.officeTheme?.bodyBackgroundColor?.match(/[\da-f]{2}/gi);
  if (channels?.length !== 3) return undefined;
  return channels.reduce((sum, hex) => sum + parseInt(hex, 16), 0) < 3 * 128 ? "dark" : "light";
}

/** Reports whether the pane is open, once Office is ready and at each change. The page also runs hidden, for the functions. */
export async function followVisibility(report: (visible: boolean) => void): Promise<void> {
  // Office.js passes `addin` in a shared runtime, but does not document it. Without it, take the pane as open.
  const info: { host: Office.HostType | null; addin?: { visibilityMode?: string } | null } = await Office.onReady();
  if (!info.host) throw new Error("this page runs inside Excel. In a browser, open the workbench, index.html.");
  report(info.addin?.visibilityMode !== Office.VisibilityMode.hidden);
  await Office.addin.onVisibilityModeChanged(({ visibilityMode }) =>
    report(visibilityMode !== Office.VisibilityMode.hidden),
  );
}
