//! What a statement calls and assigns to, as its syntax tells. Nothing is judged here.

use super::{Evidence, known};

#[derive(Clone, Debug, Default)]
pub struct Behaviour {
    /// What happens when the statement itself runs.
    pub(super) now: Actions,
    /// The function that it defines, the methods of its class, or its lambdas.
    pub(super) functions: Vec<Function>,
    pub(super) aliases: Vec<Alias>,
    /// The global names of its base classes.
    pub(super) bases: Vec<String>,
    /// The functions and classes that it defines, perhaps inside an `if` or a `try`.
    pub(super) defined: Vec<String>,
    /// It binds a number, a string or the like, which nothing can change in place.
    pub(super) binds_constant: bool,
    pub(super) is_class: bool,
    pub(super) has_magic: bool,
}

/// A name that is bound to an existing object or a piece of one: `b = a`, `for row in table`.
#[derive(Clone, Debug)]
pub(super) struct Alias {
    pub name: String,
    pub original: String,
    /// That a change to the alias is a change to the original. `Optimizer(model)` may or may not keep its argument.
    pub evidence: Evidence,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Actions {
    pub calls: Vec<Call>,
    /// What it assigns into: `vocab` of `vocab["a"] = 0`.
    pub stores: Vec<Root>,
    pub awaits: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Function {
    pub name: String,
    pub parameters: Vec<String>,
    /// By depth: its own body, then the functions inside it, then theirs.
    pub levels: Vec<Actions>,
    /// It calls one of the functions inside it.
    pub calls_inner: bool,
}

/// The name that an expression such as `a.b[0].c` starts from.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Root {
    Global(String),
    Local(String),
    /// A literal, or the result of a call.
    Fresh,
}

#[derive(Clone, Debug)]
pub(super) struct Call {
    pub root: Root,
    /// The attributes that the callee ends in.
    pub path: Vec<String>,
    /// The callee is just the root and the path, as `np.linalg.norm` is.
    pub is_dotted_name: bool,
    pub arguments: Vec<Argument>,
    pub kind: CallKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CallKind {
    Plain,
    /// `@timed`
    Decorator,
    /// `@repeat(3)`, whose result is called too.
    DecoratorFactory,
}

#[derive(Clone, Debug)]
pub(super) struct Argument {
    pub keyword: Option<String>,
    pub root: Root,
    pub is_bare_name: bool,
}

impl Behaviour {
    /// Whether it defines a function or class of this name, perhaps inside an `if` or a `try`.
    pub fn defines(&self, name: &str) -> bool {
        self.defined.iter().any(|own| own == name)
    }

    /// Whether running it calls anything.
    pub fn makes_calls(&self) -> bool {
        !self.now.calls.is_empty()
    }

    /// Whether it has an `await` outside any function.
    pub fn awaits(&self) -> bool {
        self.now.awaits
    }

    /// The first function that it calls to set something for the whole process, such as `setrecursionlimit`.
    pub fn process_setting(&self) -> Option<&str> {
        self.now.calls.iter().map(Call::name).find(|name| known::is_setting(name))
    }
}

impl Root {
    pub fn global(&self) -> Option<&str> {
        match self {
            Self::Global(name) => Some(name),
            Self::Local(_) | Self::Fresh => None,
        }
    }
}

impl Call {
    /// The last name in the callee.
    pub fn name(&self) -> &str {
        if let Some(last) = self.path.last() {
            return last;
        }
        match &self.root {
            Root::Global(name) | Root::Local(name) => name,
            Root::Fresh => "",
        }
    }

    pub fn is_decorator(&self) -> bool {
        self.kind != CallKind::Plain
    }
}
