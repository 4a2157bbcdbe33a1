use serde::Serialize;
use ts_rs::TS;

/// The kind of a warning. Scripts read these names in the JSON, so one that has been released keeps its meaning.
/// `docs/warnings.md` says what each means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum WarningCode {
    // Moving.
    UsedBeforeDefinition,
    OtherDefinition,
    OtherValue,
    LeftAlone,
    #[serde(rename = "format-3")]
    Format3,

    // Planning and building.
    IncompletePlan,
    NoTitle,
    UnfinishedOutline,
    EngagementCount,
    UnclosedFence,
    CodeNotRun,
    ChangedByBoth,
    UnreadableCourse,

    // Scaffolds.
    AlreadyThere,
    EditsKept,
    FillInOrder,
    FaultyFailure,
    NeedsOptional,
    ChangedByOptional,
    StaleToolkit,
    BonusNotebook,

    // Python exports.
    NotPython,
    SyntaxError,
    NeedsIpython,
    UnsolvedExercise,
    NoWorkingCode,
    MissingNeed,
    MissingImport,
    ChangedLater,
    ImportEffect,
    SharedState,
    SharedPrevious,
    PreviousName,

    // Student copies.
    NoSolutions,
    UnmarkedAnswer,
    NoStub,
    LostAssertion,
    LostTests,
    AnswerGivenAway,
    NamedLikeAnswers,
    InstructorFolder,

    // Notebooks, pages and courses.
    RepairedFormat,
    DeadSmartLink,
    DeadLink,
    MissingImage,
    OutsideImage,
    BrokenMath,
    NoManual,
    FileLeftOut,
    SetAside,
    UnknownPath,
    LeftOver,
}
