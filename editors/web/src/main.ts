// The playground's entry point.

import { connect } from "./connection";
import { exercisesTab, unifyTab } from "./forms";
import { problems } from "./problems";
import { ProgramTab } from "./program";
import { offerTabs, type Tab } from "./tabs";
import { offerThemes } from "./theme";

const client = connect([problems]);
offerThemes();
offerTabs(
  new Map<string, Tab>([
    ["program", new ProgramTab(client)],
    ["unify", unifyTab(client)],
    ["exercises", exercisesTab(client)],
  ]),
);
