//! The preview's window. No capability names it, so its page can call no command, and it is served one page only.
//! That page opens with its own content security policy, which lets no cell run until the author allows the notebook.

use std::hash::{BuildHasher, RandomState};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use arcwright_assets::READER;
use arcwright_editor::Backend;
use arcwright_editor::commands::preview::Preview;
use arcwright_log::OrLog;
use arcwright_workspace::lock;
use tauri::http::{Request, Response, StatusCode, header};
use tauri::menu::Menu;
use tauri::webview::NewWindowResponse;
use tauri::{AppHandle, Manager, UriSchemeContext, Url, WebviewUrl, WebviewWindow, WebviewWindowBuilder, Wry};

pub const SCHEME: &str = "reader";
const LABEL: &str = "preview";
/// The page is shown anew once the lesson has stayed the same for this long.
const PAUSE: Duration = Duration::from_millis(200);

type Fallible<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

#[derive(Default)]
pub struct Served(Mutex<Option<Page>>);

struct Page {
    /// Each notebook gets one that cannot be guessed, so that a script of one never reads the next.
    address: Url,
    html: String,
    of: Preview,
}

pub fn serve(context: UriSchemeContext<'_, Wry>, request: Request<Vec<u8>>) -> Response<Vec<u8>> {
    let served = context.app_handle().state::<Served>();
    let response = match lock(&served.0).as_ref() {
        Some(page) if context.webview_label() == LABEL && request.uri().path() == page.address.path() => {
            Response::builder()
                .header(header::CONTENT_TYPE, "text/html; charset=utf-8")
                .header(header::CACHE_CONTROL, "no-store")
                .body(page.html.clone().into_bytes())
        }
        _ => Response::builder().status(StatusCode::NOT_FOUND).body(Vec::new()),
    };
    response.unwrap_or_default()
}

pub fn open(app: &AppHandle, shown: Preview) -> Fallible<()> {
    if let Some(window) = app.get_webview_window(LABEL) {
        window.unminimize()?;
        return Ok(window.set_focus()?);
    }
    let (address, _) = publish(app, shown.clone())?;
    let handle = app.clone();
    let is_served = move |url: &Url| {
        let is_same = |own: &Url| (own.scheme(), own.host(), own.path()) == (url.scheme(), url.host(), url.path());
        lock(&handle.state::<Served>().0).as_ref().is_some_and(|page| is_same(&page.address))
    };
    let window = WebviewWindowBuilder::new(app, LABEL, WebviewUrl::CustomProtocol(address))
        .title("Preview")
        .inner_size(1000.0, 820.0)
        .min_inner_size(340.0, 400.0)
        .prevent_overflow()
        // Without a menu of its own it would get the editor's.
        .menu(Menu::new(app)?)
        .on_navigation(is_served)
        .on_new_window(|_, _| NewWindowResponse::Deny)
        .on_download(|_, _| false)
        .on_document_title_changed(|window, title| {
            window.set_title(&format!("Preview: {title}")).or_log("set the preview's title");
        })
        .build()?;
    let (closed, is_closed) = mpsc::channel();
    window.on_window_event(move |event| {
        if matches!(event, tauri::WindowEvent::Destroyed) {
            let _ = closed.send(());
        }
    });
    std::thread::spawn(move || {
        let pause = || is_closed.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout);
        if let Err(error) = follow(&window, shown, &pause) {
            arcwright_log::failure("keep the preview up to date", &*error);
            window.destroy().or_log("close the preview");
        }
    });
    Ok(())
}

pub fn close(app: &AppHandle) {
    if let Some(window) = app.get_webview_window(LABEL) {
        window.destroy().or_log("close the preview");
    }
}

/// Goes on while `pause` says that the window is open. Closes it once no lesson is.
fn follow(window: &WebviewWindow, mut shown: Preview, pause: &dyn Fn() -> bool) -> Fallible<()> {
    let mut last_seen = shown.clone();
    while pause() {
        let Ok(now) = window.state::<Backend>().preview() else { return Ok(window.destroy()?) };
        if now != shown && now == last_seen {
            shown = now.clone();
            match publish(window.app_handle(), now.clone())? {
                (address, Change::Notebook) => window.navigate(address)?,
                (_, Change::Edit) => window.reload()?,
                (_, Change::None) => {}
            }
        }
        last_seen = now;
    }
    Ok(())
}

enum Change {
    None,
    Edit,
    Notebook,
}

fn publish(app: &AppHandle, of: Preview) -> Fallible<(Url, Change)> {
    let html = of.html(READER)?;
    let served = app.state::<Served>();
    let mut served = lock(&served.0);
    let (address, change) = match served.take().filter(|old| old.of.path == of.path) {
        Some(old) if old.html == html => (old.address, Change::None),
        Some(old) => (old.address, Change::Edit),
        None => {
            let origin =
                if cfg!(windows) { format!("http://{SCHEME}.localhost") } else { format!("{SCHEME}://localhost") };
            (Url::parse(&format!("{origin}/{:016x}", RandomState::new().hash_one(&of.path)))?, Change::Notebook)
        }
    };
    *served = Some(Page { address: address.clone(), html, of });
    Ok((address, change))
}
