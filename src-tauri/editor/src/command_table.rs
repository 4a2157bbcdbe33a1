//! Calling a command by its name. The build script lists them, so that each is written only as its function.

use std::sync::LazyLock;

use arcwright_workspace::{Error, Result, contain};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use ts_rs::TS;

use crate::typescript::{Signature, Types};
use crate::{Backend, commands};

static ALL: LazyLock<Vec<Command>> = LazyLock::new(|| include!(concat!(env!("OUT_DIR"), "/commands.rs")));

type Call = dyn Fn(&Backend, &Value) -> Result<String> + Send + Sync;

pub struct Command {
    pub(crate) name: &'static str,
    /// The name of the page's function that calls it.
    pub(crate) caller: &'static str,
    pub(crate) parameters: &'static [&'static str],
    pub(crate) signature: fn(&mut Types) -> Signature,
    call: Box<Call>,
}

impl Command {
    fn new<Parameters, Function: Handler<Parameters>>(
        name: &'static str,
        caller: &'static str,
        parameters: &'static [&'static str],
        function: Function,
    ) -> Self {
        let call: Box<Call> = Box::new(move |backend, arguments| function.call(backend, parameters, arguments));
        Self { name, caller, parameters, signature: Function::signature, call }
    }

    pub(crate) fn all() -> &'static [Self] {
        &ALL
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        ALL.iter().find(|command| command.name == name)
    }

    /// Takes the arguments by name, and gives the answer as JSON. It blocks, and a panic becomes an error.
    pub fn call(&self, backend: &Backend, arguments: &Value) -> Result<String> {
        let answer = contain(|| (self.call)(backend, arguments)).flatten();
        if let Err(error) = &answer {
            arcwright_log::failed_command(self.name, error);
        }
        answer
    }
}

/// A function that takes the backend, and then values that the page can send.
trait Handler<Parameters>: Send + Sync + 'static {
    fn call(&self, backend: &Backend, names: &[&str], arguments: &Value) -> Result<String>;
    fn signature(types: &mut Types) -> Signature;
}

macro_rules! handler_with {
    ($($parameter:ident $place:literal),*) => {
        impl<Function, Answer, $($parameter),*> Handler<($($parameter,)*)> for Function
        where
            Function: Fn(&Backend, $($parameter),*) -> Result<Answer> + Send + Sync + 'static,
            Answer: Serialize + TS + 'static,
            $($parameter: DeserializeOwned + TS + 'static,)*
        {
            #[allow(unused_variables, reason = "some commands have no parameters")]
            fn call(&self, backend: &Backend, names: &[&str], arguments: &Value) -> Result<String> {
                let answer = self(backend, $(argument::<$parameter>(arguments, names[$place])?),*)?;
                serde_json::to_string(&answer).map_err(|error| Error::Internal(error.to_string()))
            }

            fn signature(types: &mut Types) -> Signature {
                Signature { parameters: vec![$(types.name::<$parameter>()),*], answer: types.name::<Answer>() }
            }
        }
    };
}

handler_with!();
handler_with!(A 0);
handler_with!(A 0, B 1);
handler_with!(A 0, B 1, C 2);
handler_with!(A 0, B 1, C 2, D 3);

fn argument<T: DeserializeOwned>(arguments: &Value, name: &str) -> Result<T> {
    T::deserialize(&arguments[name]).map_err(|error| Error::Internal(format!("the argument `{name}`: {error}")))
}
