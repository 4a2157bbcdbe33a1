/** The modules of the open lesson's arc, above its outline. */

import { signal } from "@preact/signals";
import { ChevronRight } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { backend } from "../backend";
import { switchTo } from "../commands/files";
import { colourOf } from "../panes/Problems";
import type { ArcModules as Arc } from "../protocol";
import { pick } from "../shell/Picker";
import { layout, setLayout } from "../state/layout";
import { othersUnsaved, status } from "../state/lesson";
import { reportFailure, say } from "../state/messages";
import { problems } from "../state/problems";

/** Outlives the desk, so that the list stands still while the author goes from one of its modules to another. */
const known = signal<{ arc: Arc | null; path: string | null }>({ arc: null, path: null });

export async function goToModule(): Promise<void> {
  const arc = await backend.arcModules().catch(reportFailure);
  if (!arc) return say("This lesson has no other modules beside it");
  const choices = arc.modules.map(({ path, name, title }) => ({ label: title ?? name, hint: name, value: path }));
  const path = await pick("Go to a module…", choices);
  if (path !== null) await switchTo(path);
}

function stepFocus(event: KeyboardEvent): void {
  const own = event.target instanceof Element ? event.target : null;
  const next = { ArrowUp: own?.previousElementSibling, ArrowDown: own?.nextElementSibling };
  if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
  event.preventDefault();
  (next[event.key] as HTMLElement | null)?.focus();
}

export function ArcModules(): JSX.Element | null {
  const path = status.value?.path ?? null;
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    let isWanted = true;
    // The course view is where a course that cannot be read says why.
    const answer = backend.arcModules().catch(() => null);
    void answer.then((arc) => {
      if (isWanted) known.value = { arc, path };
    });
    return () => {
      isWanted = false;
    };
  }, [path]);

  const { arc } = known.value;
  const current = known.value.path === path ? arc?.current : arc?.modules.findIndex((it) => it.path === path);
  const { showsModules } = layout.value;
  useLayoutEffect(
    () => list.current?.children[current ?? 0]?.scrollIntoView({ block: "nearest" }),
    [current, showsModules],
  );
  if (!arc || current === -1) return null;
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
                {isUnsaved && <span class="badge warning">unsaved</span>}
                <b class={score === null ? "error" : colourOf(score)}>{score ?? "!"}</b>
              </button>
            );
          })}
        </div>
      )}
    </section>
  );
}
