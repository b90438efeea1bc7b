// The colours of the code.

import { HighlightStyle, StreamLanguage, type StreamParser, syntaxHighlighting } from "@codemirror/language";
import { oCaml } from "@codemirror/legacy-modes/mode/mllike";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const CHARACTER = /^'(?:[^\\']|\\(?:[\\"'ntbr ]|\d{3}|x[\da-fA-F]{2}|o[0-7]{3}))'/;

const mode = oCaml as StreamParser<{ tokenize: unknown }>;
const inCode = mode.startState?.(2).tokenize;

/** CodeMirror's mode knows no characters, so it would take the `"` of `'"'` to start a string. */
const withCharacters: typeof mode = {
  ...mode,
  token(stream, state) {
    if (state.tokenize === inCode && stream.match(CHARACTER)) {
      return "string";
    }
    const kind = mode.token(stream, state);
    if (kind === "variable") {
      stream.eatWhile(/[\w']/);
    }
    return kind;
  },
};

const STYLE = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: [tags.string, tags.number], class: "literal" },
  { tag: tags.comment, class: "comment" },
]);

export const colours: Extension = [StreamLanguage.define(withCharacters), syntaxHighlighting(STYLE)];
