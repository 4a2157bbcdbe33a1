use std::path::Path;

use arcwright_npm::Bundle;
use tauri_build::{AppManifest, Attributes};

/// Listing the commands closes them to every window that a capability does not name.
const COMMANDS: &[&str] = &[
    "act",
    "arc_modules",
    "allow_scripts",
    "attach_image",
    "build_from_source",
    "capture_failure",
    "choose_and_open",
    "choose_build_source",
    "choose_build_target",
    "choose_course_folder",
    "choose_handout_folder",
    "choose_misconceptions",
    "clear_recent",
    "close_lesson",
    "complete",
    "confirm_export",
    "course",
    "details",
    "explain",
    "export",
    "export_again",
    "export_handout",
    "export_html",
    "export_module",
    "find",
    "fix_in_course",
    "follow_link",
    "kernels",
    "list_handout",
    "new_from_template",
    "open_example",
    "new_lesson",
    "open",
    "build_chapter",
    "open_plan",
    "open_preview",
    "compare_plan",
    "leave_plan",
    "settle_plan",
    "compare",
    "discard_draft",
    "recover",
    "recoverable",
    "settle",
    "save_plan",
    "write_specs",
    "poll",
    "preview_build",
    "preview_drop",
    "preview_fix",
    "preview_reorder",
    "preview_scaffold",
    "problems",
    "prove",
    "quit",
    "render",
    "reorder",
    "report",
    "save",
    "save_as",
    "scaffold_form",
    "scaffolds",
    "scripts",
    "set_menu",
    "setup_plan",
    "start",
    "stop_work",
    "switch_to",
    "take_path_to_open",
    "tick",
    "toolkit",
    "toolkit_preview",
    "upkeep",
];

fn main() {
    let inputs = &["src", "index.html", "vite.config.ts", "../icons/icon.svg"];
    Bundle { script: "build", inputs, output: "dist" }.ensure(Path::new("ui"));
    println!("cargo:rerun-if-changed=src-tauri/app/capabilities");
    let attributes = Attributes::new()
        .capabilities_path_pattern("src-tauri/app/capabilities/*.json")
        .app_manifest(AppManifest::new().commands(COMMANDS));
    tauri_build::try_build(attributes).expect("the Tauri build step failed");
}
