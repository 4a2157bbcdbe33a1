/** Builds what an exported page holds. Each file is ready to be pasted in, so that an export only has to pick. */

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { defineConfig, type Plugin } from "vite";

const here = import.meta.dirname;
const read = (file: string) => readFileSync(join(here, "node_modules", file));

const FONT_FACE = /@font-face\s*\{[^}]*\}/g;
const KATEX = "katex/dist/katex.min.css";
const FONT_SHEETS = [
  KATEX,
  "@fontsource-variable/inter/wght.css",
  "@fontsource-variable/inter/wght-italic.css",
  "@fontsource-variable/jetbrains-mono/wght.css",
];
const LIBRARIES = {
  "plotly.js": "plotly.js-strict-dist-min/plotly-strict.min.js",
  "mermaid.js": "mermaid/dist/mermaid.min.js",
};
const IMPORT_MAP = {
  imports: { "/scripts/ipynb-helpers.js": "data:text/javascript,export const { showPreview, testBlock } = globalThis" },
};

/** A file for each face, with the font inside it. */
function fonts(sheet: string): [string, string][] {
  return (`${read(sheet)}`.match(FONT_FACE) ?? []).map((face) => {
    const file = /url\(([^)]+\.woff2)\)/.exec(face)?.[1] ?? "";
    const rest = face
      .replace(/src:[^;}]*;?/, "")
      .replace(/\s*\n\s*/g, "")
      .replace(/;?\}$/, "");
    const data = read(join(dirname(sheet), file)).toString("base64");
    return [`font-${basename(file, ".woff2")}.css`, `${rest};src:url(data:font/woff2;base64,${data})}`];
  });
}

const inlineScript = (code: string) => code.replace(/<(\/?script)/gi, "\\x3C$1");

/** A heading's id is a global name too, and "Exports" would make a library think that it is in Node. */
const library = (file: string) => inlineScript(`var module, exports, define;\n${read(file)}`);

/** How a page's content security policy names an inline script. The hash is of the text as an HTML parser gives it. */
function policyHash(code: string): string {
  const parsed = code.replace(/\r\n?/g, "\n").replaceAll("\0", "\uFFFD");
  return `'sha256-${createHash("sha256").update(parsed).digest("base64")}'`;
}

const pageParts: Plugin = {
  name: "page-parts",
  enforce: "post",
  generateBundle(_, bundle) {
    // Cargo builds the reader again only when one of these changes.
    const inputs = readFileSync(join(here, "reader.inputs"), "utf8").trim().split(/\s+/);
    for (const id of this.getModuleIds()) {
      const path = relative(here, id).replaceAll("\\", "/");
      if (path.startsWith("src/") && !inputs.some((input) => `${path}/`.startsWith(`${input}/`))) {
        this.error(`the reader imports ${path}, so add that to reader.inputs`);
      }
    }
    for (const file of Object.values(bundle)) if (file.type === "chunk") file.code = inlineScript(file.code);
    const files = [
      ["katex.css", `${read(KATEX)}`.replace(FONT_FACE, "")],
      ["import-map.json", JSON.stringify(IMPORT_MAP)],
      ...FONT_SHEETS.flatMap(fonts),
      ...Object.entries(LIBRARIES).map(([name, file]) => [name, library(file)]),
    ];
    for (const [fileName, source] of files) this.emitFile({ type: "asset", fileName, source });
  },
  writeBundle({ dir = "" }) {
    for (const name of ["reader.js", "import-map.json", ...Object.keys(LIBRARIES)]) {
      writeFileSync(join(dir, `${name}.hash`), policyHash(readFileSync(join(dir, name), "utf8")));
    }
  },
};

export default defineConfig({
  plugins: [pageParts],
  build: {
    target: "safari16",
    outDir: "dist-reader",
    reportCompressedSize: false,
    lib: {
      entry: "src/reader/main.ts",
      formats: ["iife"],
      name: "reader",
      fileName: () => "reader.js",
      cssFileName: "reader",
    },
  },
});
