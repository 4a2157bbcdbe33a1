import { defineConfig, type Plugin } from "vite";

/** KaTeX ships each font three times. Every web view that Tauri uses reads WOFF2. */
const woff2Only: Plugin = {
  name: "woff2-only",
  enforce: "pre",
  transform: (code, id) =>
    id.endsWith("katex.min.css") ? code.replace(/,url\([^)]+\) format\("(?:woff|truetype)"\)/g, "") : null,
};

export default defineConfig({
  plugins: [woff2Only],
  build: { target: "safari16", chunkSizeWarningLimit: 6000, reportCompressedSize: false },
});
