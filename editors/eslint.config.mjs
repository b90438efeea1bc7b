import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

// ESLint runs at the root of the repository, since the step view is not in this folder.
const PAGE = "server/src/show/page/*.mjs";

export default typescript.config(
  { ignores: ["**/dist", "editors/vscode/wasm"] },
  js.configs.recommended,
  { files: ["**/*.mjs"], ignores: [PAGE], languageOptions: { globals: globals.node } },
  { files: [PAGE], languageOptions: { globals: globals.browser } },
  { files: ["**/*.d.ts"], extends: typescript.configs.strict },
  {
    files: ["editors/*/src/**/*.ts"],
    extends: typescript.configs.strictTypeChecked,
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
);
