//! Files that are generated from the code. `make generated` writes them; these tests fail if that was forgotten.

use std::collections::BTreeSet;
use std::path::Path;

use arcwright_editor::*;
use arcwright_workspace::export::ModuleKind;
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
    visit!(
        Action,
        arcwright_editor::ArcModules,
        BuildPreview,
        HandoutView,
        Upkeep,
        Scripts,
        arcwright_workspace::export::HtmlOptions,
        ModuleKind,
        arcwright_workspace::templates::NewNotebook,
        CourseView,
        arcwright_workspace::planning::PlanView,
        arcwright_workspace::planning::ChapterChange,
        ReorderPreview,
        ScaffoldPreview,
        ScaffoldView,
        Comparison,
        Keep,
        Recoverable,
        Recovered,
        Completions,
        KernelOption,
        SetupPlan,
        Difference,
        Problems,
        DropPreview,
        ExportKind,
        ExportOutcome,
        Failure,
        Followed,
        Matches,
        Rendered,
        ToolkitView,
        Update
    );
    let declarations = all.0.into_iter().collect::<Vec<_>>().join("\n").replace(" \n", "\n");
    let wanted = format!("// Generated from the Rust types by `make generated`. Do not edit.\n\n{declarations}");
    check_generated("ui/src/protocol.ts", &wanted);
}

fn check_generated(name: &str, wanted: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name);
    if std::env::var_os("UPDATE_GENERATED").is_some() {
        std::fs::write(&path, wanted).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == wanted, "{name} is stale: run `make generated`");
}
