// The Fluent elements that the pane uses. Fields are the browser's own, dressed with Fluent's tokens, because a label
// and a description cannot reach into a shadow root.
import "@fluentui/web-components/button.js";
import "@fluentui/web-components/progress-bar.js";
import "@fluentui/web-components/tab.js";
import "@fluentui/web-components/tablist.js";
import type { HTMLAttributes } from "preact";

type FluentProps<Own = unknown> = HTMLAttributes<HTMLElement> & Own;

declare module "preact" {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to declare an element for JSX
  namespace JSX {
    interface IntrinsicElements {
      "fluent-button": FluentProps<{ appearance?: "primary" | "subtle"; size?: "small"; disabledFocusable?: boolean }>;
      "fluent-progress-bar": FluentProps<{ value?: number; max?: number }>;
      "fluent-tab": FluentProps;
      "fluent-tablist": FluentProps<{ size: "small"; activeid: string }>;
    }
  }
}
