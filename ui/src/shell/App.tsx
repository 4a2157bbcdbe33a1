import {
  FastForward,
  LibraryBig,
  PanelLeft,
  PanelRight,
  Play,
  RotateCcw,
  Search,
  Square,
  SquareTerminal,
} from "lucide-preact";
import type { JSX } from "preact";
import { ArcModules } from "../course/ArcModules";
import { CourseScreen } from "../course/CourseScreen";
import { FindBar } from "../lesson/FindBar";
import { focusLesson, LessonView } from "../lesson/LessonView";
import { Outline } from "../outline/Outline";
import { SidePane } from "../panes/SidePane";
import { PlannerScreen } from "../planner/PlannerScreen";
import { planner } from "../planner/state";
import { SetupDialog, TroubleBar } from "../run/RunViews";
import { DialogBoundary, ScreenBoundary } from "../safety/Boundary";
import { OnDiskBar } from "../safety/OnDiskBar";
import { layout, setLayout } from "../state/layout";
import { isOpen, opening, showsCourse, status } from "../state/lesson";
import { dialog } from "../state/messages";
import { CommandButton } from "./controls";
import { QuestionDialog } from "./Dialog";
import { NoticeCard } from "./NoticeCard";
import { px } from "./px";
import { Splitter } from "./Splitter";
import { StartScreen } from "./StartScreen";
import { StatusBar } from "./StatusBar";
import { WaitingDialog } from "./Waiting";

export function App(): JSX.Element {
  const showsDesk = isOpen.value && !planner.value && !showsCourse.value;
  return (
    <>
      <ScreenBoundary>
        {planner.value ? (
          <PlannerScreen view={planner.value} />
        ) : !isOpen.value ? (
          <StartScreen />
        ) : showsCourse.value ? (
          <CourseScreen />
        ) : (
          <Desk key={opening.value} />
        )}
      </ScreenBoundary>
      <NoticeCard isOverDesk={showsDesk} />
      <DialogBoundary>{dialog.value}</DialogBoundary>
      <SetupDialog />
      <WaitingDialog />
      <QuestionDialog />
    </>
  );
}

function Desk(): JSX.Element {
  const { showsOutline, outlineWidth, showsPane, paneWidth } = layout.value;
  return (
    <>
      <div class="desk">
        {showsOutline && (
          <nav class="side" style={px({ width: outlineWidth })} aria-label="Outline">
            <ArcModules />
            <Outline />
            <Splitter
              label="Outline width"
              edge="right"
              width={outlineWidth}
              onChange={(width) => setLayout({ outlineWidth: width })}
            />
          </nav>
        )}
        <main class="centre">
          <TopBar />
          <FindBar />
          <OnDiskBar />
          <TroubleBar />
          <LessonView />
        </main>
        {showsPane && (
          <aside
            class="side pane"
            style={px({ width: paneWidth })}
            onKeyDown={({ key }) => key === "Escape" && focusLesson()}
          >
            <SidePane />
            <Splitter
              label="Side pane width"
              edge="left"
              width={paneWidth}
              onChange={(width) => setLayout({ paneWidth: width })}
            />
          </aside>
        )}
      </div>
      <StatusBar />
    </>
  );
}

function TopBar(): JSX.Element {
  return (
    <header class="bar">
      <CommandButton id="outline" icon={PanelLeft} />
      <CommandButton id="course" icon={LibraryBig} />
      <span class="lesson-name" title={status.value?.path ?? undefined}>
        {status.value?.name}
      </span>
      <CommandButton id="runAndAdvance" icon={Play} />
      <CommandButton id="interrupt" icon={Square} />
      <CommandButton id="restart" icon={RotateCcw} />
      <CommandButton id="runAll" icon={FastForward} />
      <span class="divider" />
      <CommandButton id="find" icon={Search} />
      <CommandButton id="palette" icon={SquareTerminal} />
      <CommandButton id="pane" icon={PanelRight} />
    </header>
  );
}
