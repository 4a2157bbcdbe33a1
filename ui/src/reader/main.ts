/** The script of an exported page and of the preview. It runs in the head, and the page is whole without it. */

import "../styles/tokens.css";
import "../styles/prose.css";
import "./styles/page.css";
import "./styles/cells.css";
import "./styles/modes.css";
import "./styles/blocks.css";
import "./styles/site.css";
import "./styles/print.css";

import { explainBrokenImage } from "../outputs/images";
import { followTheme, preparePrinting } from "./appearance";
import { onAction, one, showDialog } from "./dom";
import { drawFigures } from "./figures";
import { startNavigation } from "./navigation";
import { startPreview } from "./preview";
import { autorun, prepareScripts } from "./scripts";

document.documentElement.classList.add("js");
document.addEventListener("error", explainBrokenImage, true);
const switchTheme = followTheme();

document.addEventListener("DOMContentLoaded", () => {
  const preview = startPreview();
  const mode = document.body.dataset.mode;
  if (!mode) return;
  const runsScripts = preview?.runsScripts ?? true;
  const runsByItself = runsScripts && (mode === "autorun" || mode === "notebook");
  document.body.classList.toggle("paged", mode !== "basic" && mode !== "autorun");
  document.body.classList.toggle("autorun", runsByItself);
  if (runsScripts) prepareScripts();

  const manual = one<HTMLDialogElement>("dialog.manual");
  onAction("manual", () => {
    if (!manual) return;
    showDialog(manual);
    void drawFigures(manual);
  });
  onAction("theme", switchTheme);
  preparePrinting();
  startNavigation((shown) => {
    void drawFigures(shown);
    if (runsByItself) void autorun(shown);
  });
  preview?.restorePlace();
});
