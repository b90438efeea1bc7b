// The playground's entry point.

import { connect } from "./connection";
import { find } from "./dom";
import { exercisesTab, unifyTab } from "./forms";
import { problems, showStatus } from "./problems";
import { ProgramTab } from "./program";
import { offerTabs, type Tab } from "./tabs";
import { offerThemes } from "./theme";
import { loaded } from "./threads";

/** How long after the start the files are kept for use with no network, in milliseconds. */
const SETTLING = 1000;

const client = connect([problems]);
offerThemes();
offerTabs(
  new Map<string, Tab>([
    ["program", new ProgramTab(client)],
    ["unify", unifyTab(client)],
    ["exercises", exercisesTab(client)],
  ]),
);

loaded.then(
  () => setTimeout(() => void keepForOffline().catch(() => undefined), SETTLING),
  (error: unknown) => {
    find("#failure", HTMLElement).textContent = `Hindsight cannot start: ${error instanceof Error ? error.message : String(error)}. Your text is safe; try reloading.`;
    showStatus("Not checked, since Hindsight has not loaded.");
  },
);

/** It fails in a sandbox, and where the page does not come by HTTPS. */
async function keepForOffline(): Promise<void> {
  await navigator.serviceWorker.register("offline.js");
}
