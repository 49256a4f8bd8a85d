// Parts of the pane whose code is fetched when they are first shown.
import type { FunctionComponent } from "preact";
import { useAnswer } from "./answer.js";
import { Notice } from "./controls.js";

export function later<Props extends object>(load: () => Promise<FunctionComponent<Props>>): FunctionComponent<Props> {
  let Loaded: FunctionComponent<Props> | undefined;
  const fetchOnce = async () => void (Loaded ??= await load());
  return function Later(props: Props) {
    const { failure } = useAnswer(fetchOnce, []);
    if (Loaded) return <Loaded {...props} />;
    return failure ? (
      <section>
        <Notice tone="bad">This view could not be loaded. Check the network connection, and reload the add-in.</Notice>
      </section>
    ) : null;
  };
}
