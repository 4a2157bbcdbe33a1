//! The page's types are generated from ours. `make protocol` writes them; this test fails if that was forgotten.

use std::collections::BTreeSet;
use std::path::Path;

use arcwright_workspace::editor::*;
use ts_rs::{Config, TS, TypeVisitor};

#[derive(Default)]
struct Declarations(BTreeSet<String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_some() && self.0.insert(format!("export {}\n", T::decl(&Config::default()))) {
            T::visit_dependencies(self);
        }
    }
}

#[test]
fn the_page_has_the_current_types() {
    let mut all = Declarations::default();
    macro_rules! visit {
        ($($root:ty),*) => { $(all.visit::<$root>();)* };
    }
    visit!(Action, DropPreview, ExportKind, ExportOutcome, Failure, Followed, Matches, Rendered, ToolkitView, Update);
    let declarations = all.0.into_iter().collect::<Vec<_>>().join("\n").replace(" \n", "\n");
    let wanted = format!("// Generated from the Rust types by `make protocol`. Do not edit.\n\n{declarations}");
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../ui/src/protocol.ts");
    if std::env::var_os("UPDATE_GENERATED").is_some() {
        std::fs::write(&path, &wanted).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == wanted, "ui/src/protocol.ts is stale: run `make protocol`");
}
