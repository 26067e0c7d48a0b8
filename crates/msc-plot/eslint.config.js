import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      // Labels come from the user's files and must stay text.
      "no-restricted-properties": ["error", { property: "innerHTML" }, { property: "insertAdjacentHTML" }],
    },
  },
  { files: ["player/*.js", "browser/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["browser/*.js", "coast/*.js"], languageOptions: { globals: globals.node } },
];
