//! The notebooks in a course's folder that are no part of the course, and why.

use std::fmt;
use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq)]
pub struct SetAside {
    pub path: PathBuf,
    pub reason: Reason,
    /// The folder that is set aside as a whole, if the notebook is in one.
    pub folder: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// It is in `dist`, `_build` or `_proc`.
    Built,
    /// Arcwright exported it.
    Export,
    /// It is a link to a file outside the repository.
    LinkedOut,
    /// It is in one of the folders in which nbgrader keeps the students' work.
    HandedIn,
    Answers,
    Draft,
    /// `arcwright.toml` lists the modules, and not this one.
    Unlisted,
    /// `arcwright.toml` says to leave it out.
    LeftOut,
    /// `arcwright.toml` makes it the companion of something that is no lesson.
    LostItsLesson,
}

impl Reason {
    pub fn code(self) -> &'static str {
        match self {
            Self::Built => "built",
            Self::Export => "export",
            Self::LinkedOut => "linked-out",
            Self::HandedIn => "handed-in",
            Self::Answers => "answers",
            Self::Draft => "draft",
            Self::Unlisted => "unlisted",
            Self::LeftOut => "left-out",
            Self::LostItsLesson => "lost-its-lesson",
        }
    }

    /// The notebook is a copy that a program made, so that it is neither checked nor fixed.
    pub fn is_generated(self) -> bool {
        matches!(self, Self::Built | Self::Export)
    }

    /// Only its name or its place speaks against it. It feeds no export, and is still run and audited with its course.
    pub fn is_guess(self) -> bool {
        matches!(self, Self::Answers | Self::Draft | Self::HandedIn | Self::LinkedOut)
    }

    /// The author may not expect it, and so hears of it at each export.
    pub fn is_worth_a_warning(self) -> bool {
        !matches!(self, Self::Built | Self::LeftOut)
    }
}

/// What is said of the notebook or its folder, after its name.
impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Built => "is where exports and builds go",
            Self::Export => "is an earlier export",
            Self::LinkedOut => "is a link to a file outside the repository",
            Self::HandedIn => "holds the work that students handed in",
            Self::Answers => "is named as answers, with no lesson for it to belong to",
            Self::Draft => "is named as a draft",
            Self::Unlisted => "is not listed in arcwright.toml",
            Self::LeftOut => "is under leave-out in arcwright.toml",
            Self::LostItsLesson => "is a companion in arcwright.toml, but of no lesson of the course",
        })
    }
}

impl SetAside {
    /// What the reason is about: the notebook, or its folder.
    pub fn subject(&self) -> &PathBuf {
        self.folder.as_ref().unwrap_or(&self.path)
    }
}
