// Light or dark: Fluent's tokens for the page, and the colours of what is drawn on a canvas.
import { webDarkTheme, webLightTheme } from "@fluentui/tokens";
import { createContext, type RefObject } from "preact";
import { useContext, useEffect, useLayoutEffect, useState } from "preact/hooks";

export type Theme = "light" | "dark";

export const FONT = '"Segoe UI", "Open Sans", system-ui, sans-serif';
const TOKENS = { light: webLightTheme, dark: webDarkTheme };

export type Rgb = readonly [number, number, number];

export interface Palette {
  readonly text: string;
  readonly line: string;
  /** For series, in order. The first two are told apart with any colour vision. */
  readonly series: readonly string[];
  /** A heat map's colours at −1, 0 and 1. The theme's text can be read on all that lie between. */
  readonly heat: readonly [Rgb, Rgb, Rgb];
}

const PALETTES: Readonly<Record<Theme, Palette>> = {
  light: {
    text: webLightTheme.colorNeutralForeground3,
    line: webLightTheme.colorNeutralStroke3,
    series: ["#0f6cbd", "#c4500f", "#107c41", "#8764b8", "#c239b3", "#616161"],
    heat: [
      [240, 138, 75],
      [245, 245, 245],
      [74, 155, 230],
    ],
  },
  dark: {
    text: webDarkTheme.colorNeutralForeground3,
    line: webDarkTheme.colorNeutralStroke3,
    series: ["#62abf5", "#f7a062", "#5ec75a", "#b9a0e6", "#e48bd9", "#adadad"],
    heat: [
      [184, 78, 16],
      [51, 51, 51],
      [22, 114, 199],
    ],
  },
};

export const ThemeContext = createContext<Theme>("light");

export function usePalette(): Palette {
  return PALETTES[useContext(ThemeContext)];
}

/** The host's theme or else the system's, whose tokens it sets on the element. */
export function useTheme(hostTheme: Theme | undefined, element: RefObject<HTMLElement | null>): Theme {
  const [query] = useState(() => matchMedia("(prefers-color-scheme: dark)"));
  const [isDark, setDark] = useState(query.matches);
  useEffect(() => {
    query.onchange = () => setDark(query.matches);
    return () => void (query.onchange = null);
  }, [query]);
  const theme = hostTheme ?? (isDark ? "dark" : "light");
  useLayoutEffect(() => {
    for (const [name, value] of Object.entries({ ...TOKENS[theme], fontFamilyBase: FONT })) {
      element.current?.style.setProperty(`--${name}`, String(value));
    }
  }, [theme, element]);
  return theme;
}
