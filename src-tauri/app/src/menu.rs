//! Native menus, built from the page's command table. A click comes back to the page as the command's id.

use std::sync::{Mutex, mpsc};

use arcwright_editor::shell::MenuEntry;
use arcwright_workspace::lock;
use tauri::menu::{IsMenuItem, Menu, MenuItem, PredefinedMenuItem, Submenu};
use tauri::{AppHandle, Manager, WebviewWindow, Wry};

/// The items now in the menus.
#[derive(Default)]
pub struct Shown(Mutex<Vec<(MenuEntry, MenuItem<Wry>)>>);

/// Waits for the main thread, which would otherwise be called on for each item.
pub fn set(app: &AppHandle, menus: Vec<MenuEntry>) -> tauri::Result<()> {
    let (sender, result) = mpsc::channel();
    let on_main = app.clone();
    app.run_on_main_thread(move || drop(sender.send(update(&on_main, &menus))))?;
    result.recv().map_err(|_| tauri::Error::FailedToReceiveMessage)?
}

/// Items are changed in place where possible, since new menus flicker and close an open one.
fn update(app: &AppHandle, menus: &[MenuEntry]) -> tauri::Result<()> {
    let state = app.state::<Shown>();
    let mut shown = lock(&state.0);
    let items = items(menus);
    let is_same_item =
        |entry: &MenuEntry, item: &MenuItem<Wry>| matches!(entry, MenuEntry::Item { id, .. } if item.id() == id);
    if items.len() == shown.len() && items.iter().zip(shown.iter()).all(|(new, (_, item))| is_same_item(new, item)) {
        for (new, (old, item)) in items.into_iter().zip(shown.iter_mut()) {
            if let MenuEntry::Item { text, enabled, shortcut, .. } = new
                && new != old
            {
                item.set_text(label(text, shortcut.as_deref()))?;
                item.set_enabled(*enabled)?;
                *old = new.clone();
            }
        }
        return Ok(());
    }
    shown.clear();
    let menu = Menu::new(app)?;
    if cfg!(target_os = "macos") {
        let (about, hide) = (PredefinedMenuItem::about(app, None, None)?, PredefinedMenuItem::hide(app, None)?);
        // The system's own Quit would not ask about unsaved edits.
        let quit = MenuItem::with_id(app, "quit", "Quit Arcwright", true, None::<&str>)?;
        menu.append(&Submenu::with_items(app, "Arcwright", true, &[&about, &hide, &quit])?)?;
    }
    for entry in menus {
        build(app, entry, &mut shown)?.iter().try_for_each(|built| menu.append(built.as_ref()))?;
    }
    app.set_menu(menu).map(drop)
}

fn items(entries: &[MenuEntry]) -> Vec<&MenuEntry> {
    let of = |entry| match entry {
        &MenuEntry::Item { .. } => vec![entry],
        MenuEntry::Submenu { entries, .. } => items(entries),
        _ => Vec::new(),
    };
    entries.iter().flat_map(of).collect()
}

/// The page owns the keys, and a menu's accelerator fires only for one that the page let pass. Left to itself, GTK
/// would let Ctrl+S overtake letters that are still on their way to the page.
pub fn give_keys_to_the_page_first(window: &WebviewWindow) -> tauri::Result<()> {
    #[cfg(target_os = "linux")]
    {
        use gtk::prelude::{GtkWindowExt, WidgetExt};
        window.gtk_window()?.connect_key_press_event(|window, key| {
            if key.keyval() == gtk::gdk::keys::constants::F10 {
                return gtk::glib::Propagation::Proceed;
            }
            // WebKit takes a key, and sends it here again if the page did not want it. GTK's own handler must not
            // run after this one: it would offer that key to the page once more, without end.
            let _ = window.propagate_key_event(key) || window.activate_key(key);
            gtk::glib::Propagation::Stop
        });
    }
    #[cfg(not(target_os = "linux"))]
    let _ = window;
    Ok(())
}

/// Windows is not relied on to hold its accelerators back, so there a shortcut is only a part of the label.
const SHORTCUTS_ARE_LABELS: bool = cfg!(windows);

fn label(text: &str, shortcut: Option<&str>) -> String {
    let text = text.replace('&', "&&");
    match shortcut.filter(|_| SHORTCUTS_ARE_LABELS) {
        Some(keys) => format!("{text}\t{}", keys.replace("CmdOrCtrl", "Ctrl")),
        None => text,
    }
}

type Built = Vec<Box<dyn IsMenuItem<Wry>>>;

fn build(app: &AppHandle, entry: &MenuEntry, shown: &mut Vec<(MenuEntry, MenuItem<Wry>)>) -> tauri::Result<Built> {
    Ok(match entry {
        MenuEntry::Item { id, text, enabled, shortcut } => {
            let accelerator = shortcut.as_deref().filter(|_| !SHORTCUTS_ARE_LABELS);
            let item = MenuItem::with_id(app, id, label(text, shortcut.as_deref()), *enabled, accelerator)?;
            shown.push((entry.clone(), item.clone()));
            vec![Box::new(item)]
        }
        MenuEntry::Submenu { text, entries } => {
            let submenu = Submenu::new(app, text, true)?;
            for entry in entries {
                build(app, entry, shown)?.iter().try_for_each(|built| submenu.append(built.as_ref()))?;
            }
            vec![Box::new(submenu)]
        }
        MenuEntry::Separator => vec![Box::new(PredefinedMenuItem::separator(app)?)],
        MenuEntry::TextClipboard if cfg!(target_os = "macos") => vec![
            Box::new(PredefinedMenuItem::cut(app, None)?),
            Box::new(PredefinedMenuItem::copy(app, None)?),
            Box::new(PredefinedMenuItem::paste(app, None)?),
            Box::new(PredefinedMenuItem::select_all(app, None)?),
            Box::new(PredefinedMenuItem::separator(app)?),
        ],
        MenuEntry::TextClipboard => Vec::new(),
    })
}
