use std::path::PathBuf;
use std::{env, fs, io};

use arcwright_npm::Bundle;

/// The inputs are all that the reader imports. `ui/reader.config.ts` fails if it imports anything else.
const INPUTS: &str = include_str!("../../ui/reader.inputs");

fn main() -> io::Result<()> {
    let folder = |variable| PathBuf::from(env::var_os(variable).expect("cargo sets it"));
    let ui = folder("CARGO_MANIFEST_DIR").ancestors().nth(2).expect("the crate is in the workspace").join("ui");
    let reader = Bundle { script: "build-reader", inputs: &INPUTS.lines().collect::<Vec<_>>(), output: "dist-reader" };
    reader.ensure(&ui);

    let mut rows = Vec::new();
    for entry in fs::read_dir(ui.join(reader.output))? {
        let entry = entry?;
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        rows.extend((!name.starts_with('.')).then(|| format!("({name:?}, include_str!({path:?})),\n")));
    }
    rows.sort();
    fs::write(folder("OUT_DIR").join("files.rs"), format!("&[\n{}]", rows.concat()))
}
