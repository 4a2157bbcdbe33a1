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
import { commandWithId } from "../commands/table";
import { CommandButton } from "../controls/controls";
import { QuestionDialog } from "../controls/Dialog";
import { focusLesson } from "../controls/focus";
import { px } from "../controls/px";
import { Splitter } from "../controls/Splitter";
import { WaitingDialog } from "../controls/Waiting";
import { ArcModules } from "../course/ArcModules";
import { CourseScreen } from "../course/CourseScreen";
import { FindBar } from "../lesson/FindBar";
import { LessonView } from "../lesson/LessonView";
import { planner } from "../operations/plan";
import { Outline } from "../outline/Outline";
import { PlannerScreen } from "../planner/PlannerScreen";
import { SetupDialog, TroubleBar } from "../run/RunViews";
import { DialogBoundary, ScreenBoundary } from "../safety/Boundary";
import { NoDraftBar } from "../safety/NoDraftBar";
import { OnDiskBar } from "../safety/OnDiskBar";
import { layout, setLayout } from "../state/layout";
import { isOpen, opening, showsCourse, status } from "../state/lesson";
import { dialog } from "../state/messages";
import { NoticeCard } from "./NoticeCard";
import { SidePane } from "./SidePane";
import { StartScreen } from "./StartScreen";
import { StatusBar } from "./StatusBar";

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
          <NoDraftBar />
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
      <CommandButton command={commandWithId("outline")} icon={PanelLeft} />
      <CommandButton command={commandWithId("course")} icon={LibraryBig} />
      <span class="lesson-name" title={status.value?.path ?? undefined}>
        {status.value?.name}
      </span>
      <CommandButton command={commandWithId("runAndAdvance")} icon={Play} />
      <CommandButton command={commandWithId("interrupt")} icon={Square} />
      <CommandButton command={commandWithId("restart")} icon={RotateCcw} />
      <CommandButton command={commandWithId("runAll")} icon={FastForward} />
      <span class="divider" />
      <CommandButton command={commandWithId("find")} icon={Search} />
      <CommandButton command={commandWithId("palette")} icon={SquareTerminal} />
      <CommandButton command={commandWithId("pane")} icon={PanelRight} />
    </header>
  );
}
