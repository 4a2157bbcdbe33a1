import "@fontsource-variable/inter/wght.css";
import "@fontsource-variable/inter/wght-italic.css";
import "@fontsource-variable/jetbrains-mono/wght.css";
import "katex/dist/katex.min.css";
import "./styles/tokens.css";
import "./styles/controls.css";
import "./styles/shell.css";
import "./styles/dialogs.css";
import "./styles/start.css";
import "./styles/outline.css";
import "./styles/cells.css";
import "./styles/prose.css";
import "./styles/panes.css";
import "./styles/planner.css";
import "./styles/run.css";
import "./styles/safety.css";
import "./styles/builder.css";
import "./styles/templates.css";
import "./styles/scaffold.css";
import "./styles/course.css";

import { effect } from "@preact/signals";
import { render } from "preact";
import { backend } from "./backend";
import { listenForKeys } from "./commands/keys";
import { keepMenusCurrent } from "./commands/native";
import { keepFocusOnThePage } from "./controls/focus";
import { openDropped, openHandedOver } from "./operations/files";
import { planner } from "./operations/plan";
import { reportExceptions } from "./safety/Boundary";
import { offerDrafts } from "./safety/RecoveryDialog";
import { App } from "./shell/App";
import { apply, poll } from "./state/actions";
import { status } from "./state/lesson";
import { tellFailure } from "./state/messages";

reportExceptions();
// The web view's own menu offers Back and Reload, which mean nothing here.
window.addEventListener("contextmenu", (event) => {
  const isText = event.target instanceof Element && event.target.closest("input, textarea, .cm-editor");
  if (!isText && document.getSelection()?.isCollapsed) event.preventDefault();
});
effect(() => {
  const lesson = status.value;
  const subject = planner.value ? "Course plan" : lesson && `${lesson.isModified ? "• " : ""}${lesson.name}`;
  document.title = subject ? `${subject} – Arcwright` : "Arcwright";
});

void backend.start().then(async ([update, failure]) => {
  await apply(update);
  render(<App />, document.body);
  listenForKeys();
  keepFocusOnThePage();
  keepMenusCurrent();
  void backend.onWake(poll).then(poll);
  void backend.onOpen(openHandedOver).then(openHandedOver);
  void backend.onDrop(openDropped);
  if (failure) await tellFailure("This file could not be opened", failure);
  await offerDrafts();
});
