// The programs in the menu. Their names are in links, so they do not change.

import hmLight from "../../../examples/hm-light.hml";
import hm from "../../../examples/hm.hml";
import holes from "../../../examples/holes.ml";
import mistakes from "../../../examples/mistakes.ml";
import stlc from "../../../examples/stlc.hml";

export const EXAMPLES = new Map([
  ["mistakes", { title: "Mistakes and their fixes", text: mistakes }],
  ["holes", { title: "Holes and missing cases", text: holes }],
  ["hm", { title: "Polymorphism, with λ", text: hm }],
  ["hm-light", { title: "HM-light", text: hmLight }],
  ["stlc", { title: "Simple types", text: stlc }],
]);

/** What a visitor's own program starts as. */
export const FIRST_PROGRAM = mistakes;
