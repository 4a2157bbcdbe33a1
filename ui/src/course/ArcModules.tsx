/** The modules of the open lesson's arc, above its outline. */

import { ChevronRight, Dot } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { backend } from "../backend";
import { pick } from "../controls/Picker";
import { colourOf } from "../controls/ProblemMark";
import { switchTo } from "../operations/files";
import { openArc } from "../state/arc";
import { layout, setLayout } from "../state/layout";
import { othersUnsaved, status } from "../state/lesson";
import { reportFailure, say } from "../state/messages";
import { problems } from "../state/problems";

export async function goToModule(): Promise<void> {
  const arc = await backend.arcModules().catch(reportFailure);
  if (!arc) return say("This lesson has no other modules beside it");
  const choices = arc.modules.map(({ path, name, title }) => ({ label: title ?? name, hint: name, value: path }));
  const path = await pick("Go to a module…", choices);
  if (path !== null) await switchTo(path);
}

function stepFocus(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
  const { previousElementSibling, nextElementSibling } = event.currentTarget;
  const next = { ArrowUp: previousElementSibling, ArrowDown: nextElementSibling }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  if (next instanceof HTMLElement) next.focus();
}

export function ArcModules(): JSX.Element | null {
  const path = status.value?.path ?? null;
  const list = useRef<HTMLDivElement>(null);
  const arc = openArc.value;
  const current = arc?.current;
  const { showsModules } = layout.value;
  useLayoutEffect(
    () => list.current?.children[current ?? 0]?.scrollIntoView({ block: "nearest" }),
    [current, showsModules],
  );
  if (!arc) return null;
  const name = arc.number === null ? arc.title : `Arc ${arc.number}${arc.title && `: ${arc.title}`}`;
  return (
    <section class="arc-modules">
      <button
        type="button"
        class="bar"
        title={name}
        aria-expanded={showsModules}
        onClick={() => setLayout({ showsModules: !showsModules })}
      >
        <span class="caption">{name}</span>
        <ChevronRight size={14} />
      </button>
      {showsModules && (
        <div ref={list}>
          {arc.modules.map((module, index) => {
            const isInView = module.path === path;
            const score = (isInView ? problems.value?.score : null) ?? module.score;
            const isUnsaved = isInView ? status.value?.isModified : othersUnsaved.value.includes(module.path);
            return (
              <button
                key={module.path}
                type="button"
                title={module.error ?? `${module.title ?? ""}\n${module.name}`.trim()}
                tabIndex={index === current ? 0 : -1}
                aria-current={index === current}
                onKeyDown={stepFocus}
                onClick={() => switchTo(module.path)}
              >
                <span class="label">{module.title?.replace(/^(Module|Chapter|Lesson) (?=\d)/, "") ?? module.name}</span>
                {isUnsaved && <Dot size={18} strokeWidth={6} class="warning" aria-label="unsaved" />}
                <b class={score === null ? "error" : colourOf(score)}>{score ?? "!"}</b>
              </button>
            );
          })}
        </div>
      )}
    </section>
  );
}
