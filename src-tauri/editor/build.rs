//! Lists the window's commands, which are the `pub fn`s in `src/commands`.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use heck::ToLowerCamelCase;
use syn::{FnArg, Item, ItemFn, Pat, Visibility};

const COMMANDS: &str = "src/commands";

type Fallible<T> = Result<T, Box<dyn Error>>;

struct Command {
    name: String,
    module: String,
    /// As the page spells them.
    parameters: Vec<String>,
}

fn main() -> Fallible<()> {
    println!("cargo::rerun-if-changed={COMMANDS}");
    let mut commands = Vec::new();
    for entry in fs::read_dir(COMMANDS)? {
        commands.extend(commands_in(&entry?.path())?);
    }
    commands.sort_by(|a, b| a.name.cmp(&b.name));
    if let Some(twins) = commands.windows(2).find(|pair| pair[0].name == pair[1].name) {
        return Err(format!("two commands are named `{}`", twins[0].name).into());
    }

    let mut table = String::from("vec![\n");
    let mut names = Vec::new();
    for Command { name, module, parameters } in &commands {
        let caller = name.to_lower_camel_case();
        writeln!(table, "Command::new({name:?}, {caller:?}, &{parameters:?}, commands::{module}::{name}),")?;
        names.push(name.as_str());
    }
    table.push(']');
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("commands.rs"), table)?;
    // The desktop shell's build script makes the window's permission from this.
    println!("cargo::metadata=commands={}", names.join(","));
    Ok(())
}

fn commands_in(path: &Path) -> Fallible<Vec<Command>> {
    if path.extension().is_none_or(|extension| extension != "rs") {
        return Ok(Vec::new());
    }
    // The compiler reports a syntax error better than we could.
    let Ok(file) = syn::parse_file(&fs::read_to_string(path)?) else { return Ok(Vec::new()) };
    let module = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut commands = Vec::new();
    for item in file.items {
        if let Item::Fn(function) = item
            && matches!(function.vis, Visibility::Public(_))
        {
            let name = function.sig.ident.to_string();
            commands.push(Command { name, module: module.to_string(), parameters: parameters(&function)? });
        }
    }
    Ok(commands)
}

/// The first parameter is the backend, which the page does not pass.
fn parameters(function: &ItemFn) -> Fallible<Vec<String>> {
    let mut names = Vec::new();
    for parameter in function.sig.inputs.iter().skip(1) {
        if let FnArg::Typed(typed) = parameter
            && let Pat::Ident(name) = &*typed.pat
        {
            names.push(name.ident.to_string().to_lower_camel_case());
        } else {
            return Err(format!("each parameter of the command `{}` needs a plain name", function.sig.ident).into());
        }
    }
    Ok(names)
}
