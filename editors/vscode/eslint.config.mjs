import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

// The page of explanations is linted from the root of the repository.
const PAGE = "server/src/show/page/*.mjs";

export default typescript.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  { files: ["**/*.mjs"], ignores: [PAGE], languageOptions: { globals: globals.node } },
  { files: [PAGE], languageOptions: { globals: globals.browser } },
  { files: ["**/*.d.ts"], extends: typescript.configs.strict },
  {
    files: ["src/**/*.ts"],
    extends: typescript.configs.strictTypeChecked,
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
);
