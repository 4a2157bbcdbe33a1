//! Any outline, draft or spec builds a valid notebook that a second build leaves alone. A plan is saved as it reads.

#![no_main]

use arcwright_notebook::{Notebook, schema};
use arcwright_plan::builder::Plan;
use arcwright_plan::curriculum::{Curriculum, spec};

fn build(name: &str, source: &str) {
    let Ok(plan) = Plan::read(name, source) else { return };
    let first = plan.build(&[], None).expect("a first build").notebook.to_text();
    let saved = Notebook::read(first.as_bytes()).expect("a build reads");
    assert!(schema::faults(&saved).is_empty() && schema::repeated_ids(&saved).is_empty(), "invalid: {first}");
    assert_eq!(plan.build(&[], Some(saved)).expect("a second build").notebook.to_text(), first);
}

fn plan(source: &str) {
    let Ok(mut plan) = Curriculum::read(source) else { return };
    drop(plan.checklist());
    for chapter in spec::all(source).unwrap_or_default() {
        assert!(!chapter.name.contains(['/', '\\']), "{} is a path", chapter.name);
        drop(chapter.refresh(&chapter.text()));
    }
    plan.metadata.title = "A: \"new\" title".into();
    if let Ok(written) = plan.write(source) {
        assert_eq!(Curriculum::read(&written).expect("a saved plan reads").metadata.title, plan.metadata.title);
    }
}

// The first line says what kind of file the rest is.
libfuzzer_sys::fuzz_target!(init: arcwright_fuzz::allow_caught_panics(), |text: &str| {
    match text.split_once('\n') {
        Some(("plan", source)) => plan(&source.replace('\r', "\n")),
        Some((name @ ("spec.yaml" | "draft.md"), source)) => build(name, source),
        _ => build("outline.md", text),
    }
});
