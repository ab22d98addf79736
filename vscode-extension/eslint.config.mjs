import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

// The folders of src/, from the top down. A module may import only from its own folder and those below it.
const folders = ["panel", "excerpts", "decorations", "edits", "server", "common"];

/** The rule that lets a folder's modules import each other and the given folders. */
function mayImport(below) {
  const regex = `^\\.\\./(?!(${below.join("|")})/)`;
  return { "no-restricted-imports": ["error", { patterns: [{ regex, message: `Imports point down: ${folders.join(", ")}.` }] }] };
}

export default defineConfig(
  { ignores: ["out", "bin"] },
  js.configs.recommended,
  {
    files: ["src/**/*.ts", "webview/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // The VS Code API means its Disposable and TreeItem classes to be used as interfaces.
      "@typescript-eslint/no-unsafe-class-instance-assignment": "off",
      // `return step()` keeps each case of a dispatching switch to one line.
      "@typescript-eslint/no-confusing-void-expression": "off",
    },
  },
  { files: ["webview/*.ts"], rules: { "no-restricted-imports": ["error", { patterns: [{ regex: "^\\.\\./(?!src/panel/(messages|options)$)" }] }] } },
  folders.map((folder, depth) => ({ files: [`src/${folder}/*.ts`], rules: mayImport(folders.slice(depth + 1)) })),
  { files: ["test/**"], languageOptions: { globals: { process: "readonly", fetch: "readonly", navigator: "readonly" } } },
);
