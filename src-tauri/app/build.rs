use tauri_build::{AppManifest, Attributes};

/// Listing the commands closes them to every window that a capability does not name.
const COMMANDS: &[&str] = &[
    "act",
    "attach_image",
    "choose_course_folder",
    "choose_and_open",
    "clear_recent",
    "close_lesson",
    "confirm_export",
    "export",
    "find",
    "follow_link",
    "new_lesson",
    "open",
    "preview_drop",
    "quit",
    "render",
    "save",
    "save_as",
    "set_menu",
    "start",
    "tick",
    "toolkit",
    "toolkit_preview",
];

fn main() {
    println!("cargo:rerun-if-changed=ui/dist");
    println!("cargo:rerun-if-changed=src-tauri/app/capabilities");
    let attributes = Attributes::new()
        .capabilities_path_pattern("src-tauri/app/capabilities/*.json")
        .app_manifest(AppManifest::new().commands(COMMANDS));
    tauri_build::try_build(attributes).expect("the Tauri build step failed");
}
