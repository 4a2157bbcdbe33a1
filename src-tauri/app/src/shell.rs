//! Joins the editor's backend to Tauri, in both directions.

use std::path::PathBuf;
use std::sync::Arc;

use arcwright_assets::READER;
use arcwright_editor::commands::preview::Preview;
use arcwright_editor::shell::{MenuEntry, PathDialog, Shell};
use arcwright_editor::{Backend, Command, Failure};
use arcwright_log::OrLog;
use arcwright_workspace::{Error, Result};
use tauri::ipc::{Invoke, InvokeBody, InvokeResponseBody, Response};
use tauri::{AppHandle, Emitter, Manager};

use crate::{clipboard, dialogs, menu, preview, system};

struct Desktop {
    app: AppHandle,
}

pub fn new_backend(app: AppHandle) -> Backend {
    let config_folder = dirs::config_dir().unwrap_or_else(std::env::temp_dir).join("arcwright");
    let data_folder = dirs::data_local_dir().map_or_else(|| config_folder.clone(), |data| data.join("arcwright"));
    Backend::new(Arc::new(Desktop { app }), READER, &config_folder, &data_folder.join("drafts"))
}

/// Runs a command off the window's thread, and says whether there is one of that name. Tauri has checked by now that
/// the calling window has the permission for it.
pub fn run_command(Invoke { message, resolver, .. }: Invoke) -> bool {
    let Some(command) = Command::named(message.command()) else { return false };
    tauri::async_runtime::spawn_blocking(move || {
        let answer = match message.payload() {
            InvokeBody::Json(arguments) => command.call(&message.webview_ref().state::<Backend>(), arguments),
            InvokeBody::Raw(_) => Err(Error::refused("a command takes its arguments as JSON")),
        };
        match answer {
            Ok(json) => resolver.resolve(Response::new(InvokeResponseBody::Json(json))),
            Err(error) => resolver.reject(Failure::from(error)),
        }
    });
    true
}

impl Shell for Desktop {
    fn wake_page(&self) {
        self.app.emit_to("main", "wake", ()).or_log("wake the page");
    }

    fn choose_path(&self, dialog: PathDialog) -> Option<PathBuf> {
        dialogs::choose_path(&self.app, dialog)
    }

    fn clipboard_image(&self) -> Option<Vec<u8>> {
        clipboard::image()
    }

    fn open_in_browser(&self, url: &str) -> Result<()> {
        open::that_detached(url).map_err(|why| Error::refused(format!("no browser could be started for {url}: {why}")))
    }

    fn open_preview(&self, shown: Preview) -> Result<()> {
        preview::open(&self.app, shown).map_err(|why| Error::refused(why.to_string()))
    }

    fn set_menus(&self, menus: Vec<MenuEntry>) -> Result<()> {
        menu::set(&self.app, menus).map_err(|why| Error::refused(why.to_string()))
    }

    fn take_path_to_open(&self) -> Option<PathBuf> {
        self.app.state::<system::ToOpen>().take()
    }

    fn quit(&self) {
        self.app.exit(0);
    }
}
