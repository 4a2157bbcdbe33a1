//! The desktop shell: a window, its menus and dialogs, around the editor's backend.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod clipboard;
mod dialogs;
mod menu;
mod preview;
mod shell;
mod system;

use std::path::PathBuf;
use std::process::ExitCode;

use arcwright_editor::Backend;
use arcwright_log::OrLog;
use tauri::{App, Emitter, Manager, WebviewUrl, WebviewWindowBuilder, Window, WindowEvent};

const USAGE: &str = "Usage: arcwright-desktop [PATH]\n\nOpens a notebook, or the folder of a course.";

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).map(PathBuf::from);
    match path.as_deref().and_then(|path| path.to_str()) {
        Some("-h" | "--help") => println!("{USAGE}"),
        Some("-V" | "--version") => println!("arcwright-desktop {}", env!("CARGO_PKG_VERSION")),
        _ => {
            if let Err(error) = run(path) {
                arcwright_log::failure("open the window", &*error);
                eprintln!("error: the window could not be opened: {error}");
                return ExitCode::from(2);
            }
        }
    }
    ExitCode::SUCCESS
}

fn run(path: Option<PathBuf>) -> Result<(), Box<dyn std::error::Error>> {
    arcwright_log::start(&system::log_folder());
    choose_renderer();
    system::take_path_from_shell();
    system::require_display()?;
    std::thread::spawn(arcwright_workspace::warm_up);
    tauri::Builder::default()
        .manage(menu::Shown::default())
        .manage(preview::Served::default())
        .register_uri_scheme_protocol(preview::SCHEME, preview::serve)
        .manage(system::ToOpen::new(path))
        .setup(|app| {
            app.manage(shell::new_backend(app.handle().clone()));
            Ok(open_window(app)?)
        })
        .on_window_event(ask_before_closing)
        .on_menu_event(|app, event| {
            app.emit_to("main", "menu", event.id().as_ref()).or_log("pass a menu's choice to the page");
        })
        .invoke_handler(shell::run_command)
        .build(tauri::generate_context!())?
        .run(system::on_event);
    Ok(())
}

/// WebKitGTK's GPU path gives a blank window on NVIDIA, and with no GPU it is slow and shows each frame late.
#[allow(unsafe_code)]
fn choose_renderer() {
    const SWITCH: &str = "WEBKIT_DISABLE_DMABUF_RENDERER";
    let exists = |path: &str| std::path::Path::new(path).exists();
    let is_unfit = !exists("/dev/dri/renderD128") || exists("/sys/module/nvidia");
    if cfg!(target_os = "linux") && is_unfit && std::env::var_os(SWITCH).is_none() {
        // SAFETY: no other thread has been started yet.
        unsafe { std::env::set_var(SWITCH, "1") };
    }
}

fn open_window(app: &App) -> tauri::Result<()> {
    let window = WebviewWindowBuilder::new(app, "main", WebviewUrl::default())
        .title("Arcwright")
        .inner_size(1360.0, 860.0)
        .min_inner_size(760.0, 480.0)
        .prevent_overflow()
        // On Windows, F5 would reload the page and Ctrl+P would print it.
        .browser_accelerator_keys(false)
        // No link in a notebook may replace the page that holds the capability.
        .on_navigation(|url| url.scheme() == "tauri" || (cfg!(windows) && url.host_str() == Some("tauri.localhost")))
        .on_document_title_changed(|window, title| {
            window.set_title(&title).or_log("set the window's title");
        })
        .build()?;
    menu::give_keys_to_the_page_first(&window)
}

/// The page asks the question, and calls `quit` if the answer allows it.
fn ask_before_closing(window: &Window, event: &WindowEvent) {
    if window.label() != "main" {
        return;
    }
    if let WindowEvent::Destroyed = event {
        preview::close(window.app_handle());
    }
    if let WindowEvent::CloseRequested { api, .. } = event
        && window.state::<Backend>().has_unsaved_work()
    {
        api.prevent_close();
        window.emit_to("main", "menu", "quit").or_log("ask the page about quitting");
    }
}
