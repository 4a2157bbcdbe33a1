use std::path::Path;

use arcwright_npm::Bundle;
use tauri_build::{AppManifest, Attributes};

/// Listing the commands closes them to every window that a capability does not name.
const COMMANDS: &[&str] = &[
    "act",
    "allow_scripts",
    "arc_modules",
    "attach_image",
    "build_chapter",
    "build_from_source",
    "capture_failure",
    "choose_and_open",
    "choose_build_source",
    "choose_build_target",
    "choose_course_folder",
    "choose_handout_folder",
    "choose_html_target",
    "choose_misconceptions",
    "clear_recent",
    "close_lesson",
    "compare",
    "compare_plan",
    "complete",
    "confirm_export",
    "course",
    "details",
    "discard_draft",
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
    "leave_plan",
    "list_handout",
    "new_from_template",
    "new_lesson",
    "open",
    "open_example",
    "open_plan",
    "open_preview",
    "poll",
    "preview_build",
    "preview_drop",
    "preview_fix",
    "preview_reorder",
    "preview_scaffold",
    "problems",
    "prove",
    "quit",
    "recover",
    "recoverable",
    "render",
    "reorder",
    "report",
    "save",
    "save_as",
    "save_plan",
    "scaffold_form",
    "scaffolds",
    "scripts",
    "set_menu",
    "settle",
    "settle_plan",
    "setup_plan",
    "start",
    "stop_work",
    "switch_to",
    "take_path_to_open",
    "tick",
    "toolkit",
    "toolkit_preview",
    "upkeep",
    "write_specs",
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
