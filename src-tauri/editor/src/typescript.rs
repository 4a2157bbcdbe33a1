//! The page's side of the commands: a typed caller for each, and every type that they mention.

use std::collections::BTreeSet;

use ts_rs::{Config, TS, TypeVisitor};

use crate::Command;
use crate::update::Failure;

/// The declarations of the types that were named so far, and of all that those mention.
#[derive(Default)]
pub(crate) struct Types {
    declarations: BTreeSet<String>,
}

/// A command's types, as TypeScript spells them.
pub(crate) struct Signature {
    pub parameters: Vec<String>,
    pub answer: String,
}

impl Types {
    pub fn name<T: TS + 'static>(&mut self) -> String {
        self.visit::<T>();
        T::visit_generics(self);
        T::name(&Config::default())
    }
}

impl TypeVisitor for Types {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let is_built_in = T::output_path().is_none();
        if is_built_in {
            return;
        }
        let declaration = format!("export {}\n", T::decl(&Config::default()));
        if self.declarations.insert(declaration.replace(" \n", "\n")) {
            T::visit_dependencies(self);
        }
    }
}

/// The text of `ui/src/protocol.ts`.
pub fn protocol() -> String {
    let mut types = Types::default();
    types.visit::<Failure>();
    let mut callers = Vec::new();
    for command in Command::all() {
        callers.push(caller(command, &mut types));
    }
    let declarations = Vec::from_iter(types.declarations);
    format!(
        include_str!("../templates/protocol.txt"),
        callers = callers.join("\n"),
        declarations = declarations.join("\n").trim_end()
    )
}

fn caller(command: &Command, types: &mut Types) -> String {
    let signature = (command.signature)(types);
    let mut parameters = Vec::new();
    for (name, kind) in command.parameters.iter().zip(signature.parameters) {
        parameters.push(format!("{name}: {kind}"));
    }
    let arguments =
        if parameters.is_empty() { "{}".into() } else { format!("{{ {} }}", command.parameters.join(", ")) };
    let call = format!("invoke<{}>(\"{}\", {arguments})", signature.answer, command.name);
    format!("  {}: ({}) => {call},", command.caller, parameters.join(", "))
}
