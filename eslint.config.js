import js from "@eslint/js";

const MARKUP = "/^(innerHTML|outerHTML|insertAdjacentHTML|setHTMLUnsafe|srcdoc)$/";

export default [
  js.configs.recommended,
  {
    rules: {
      curly: "error",
      eqeqeq: "error",
      "max-lines-per-function": ["error", 60],
      "no-eval": "error",
      "no-restricted-syntax": ["error", { selector: `Identifier[name=${MARKUP}]`, message: "A show's text must stay text." }],
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  // The type check knows the browser's globals.
  { files: ["assets/studio/*.js"], rules: { "no-undef": "off" } },
  { files: ["tests/web/*.js"], languageOptions: { globals: { fetch: "readonly", document: "readonly" } } },
];
