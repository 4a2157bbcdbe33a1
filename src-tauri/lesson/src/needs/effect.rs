//! What a statement does to the world outside the lesson's values.

use std::fmt;

use super::known;

/// It is shown as a verb phrase: "prints", "reads from a file".
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    Prints,
    ReadsFile,
    AsksForInput,
    Plots,
    UsesNetwork,
    RunsCommand,
    DrawsRandomNumbers,
    Awaits,
    HasMagic,
    /// It is under `if __name__ == "__main__"`.
    RunsOnlyInScript,
    /// It assigns to something in this library.
    ChangesSetting(String),
    /// It calls a library's function, or a method, that is not known to be harmless.
    CallsUnknown(String),
    /// It calls one of the lesson's values, which is no function that can be followed.
    CallsValue(String),
    /// It calls an item of one of the lesson's values: `table[0]()`.
    CallsItemOf(String),
    CallsTooMany,
}

impl Effect {
    /// The effect of a call that is not harmless, by its dotted name. A method's name starts with a dot.
    pub(super) fn of_call(name: &str) -> Self {
        let last = known::last_word(name);
        match last {
            "print" | "display" | "pprint" => Self::Prints,
            "open" | "read" | "readlines" | "load" | "loadtxt" | "genfromtxt" => Self::ReadsFile,
            _ if last.starts_with("read_") => Self::ReadsFile,
            "input" => Self::AsksForInput,
            _ if is_under(name, &["matplotlib", "seaborn", "plotly"]) => Self::Plots,
            _ if is_under(name, &["requests", "urllib", "httpx", "wget"]) => Self::UsesNetwork,
            _ if is_under(name, &["subprocess", "os.system"]) => Self::RunsCommand,
            _ if is_under(name, &["random", "numpy.random"]) || last.starts_with("rand") => Self::DrawsRandomNumbers,
            _ => Self::CallsUnknown(name.to_owned()),
        }
    }
}

fn is_under(name: &str, modules: &[&str]) -> bool {
    known::outward(name).any(|outer| modules.contains(&outer))
}

impl fmt::Display for Effect {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Prints => write!(formatter, "prints"),
            Self::ReadsFile => write!(formatter, "reads from a file"),
            Self::AsksForInput => write!(formatter, "asks for input"),
            Self::Plots => write!(formatter, "plots"),
            Self::UsesNetwork => write!(formatter, "uses the network"),
            Self::RunsCommand => write!(formatter, "runs a command"),
            Self::DrawsRandomNumbers => write!(formatter, "draws random numbers"),
            Self::Awaits => write!(formatter, "awaits"),
            Self::HasMagic => write!(formatter, "holds an IPython magic or a shell command"),
            Self::RunsOnlyInScript => write!(formatter, "runs only in a script"),
            Self::ChangesSetting(library) => write!(formatter, "changes a setting of `{library}`"),
            Self::CallsUnknown(name) => write!(formatter, "calls `{name}`, which may have an outside effect"),
            Self::CallsValue(name) => write!(formatter, "calls `{name}`"),
            Self::CallsItemOf(name) => write!(formatter, "calls something in `{name}`"),
            Self::CallsTooMany => write!(formatter, "calls more functions than can be followed"),
        }
    }
}
