//! Stopping slow work, without waiting for the editor.

use std::sync::atomic::{AtomicUsize, Ordering};

use arcwright_editor::IsStopped;

static STOPS: AtomicUsize = AtomicUsize::new(0);

/// For work that begins now.
pub fn signal() -> IsStopped {
    let before = STOPS.load(Ordering::Relaxed);
    Box::new(move || STOPS.load(Ordering::Relaxed) != before)
}

#[tauri::command]
pub fn stop_work() {
    STOPS.fetch_add(1, Ordering::Relaxed);
}
