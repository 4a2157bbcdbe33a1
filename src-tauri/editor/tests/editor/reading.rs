//! Whose scripts the preview runs, and how exported pages stand.

use std::fs;

use arcwright_editor::commands::changes_on_disk::Keep;
use arcwright_editor::commands::course_status;
use arcwright_editor::commands::editing::follow_link;
use arcwright_editor::commands::exporting::{self, ExportOutcome};
use arcwright_editor::commands::preview::{self, Scripts};
use arcwright_notebook::testing::{code, md, notebook};
use arcwright_workspace::export::{self, Freshness, HtmlOptions, OutsideImages, ReaderMode};
use serde_json::json;

use crate::window::{WORK, Window};
use crate::{Desk, write};

impl Desk {
    fn allowing(script: &str) -> Self {
        let mut desk = Self::new(&[]);
        desk.replace_file("# Guide", script);
        assert_eq!(desk.after_restart(), Scripts::Blocked);
        preview::allow_scripts(&desk.window, true).unwrap();
        desk
    }

    fn replace_file(&self, prose: &str, script: &str) {
        let mut guide = notebook(&[md(prose), code(script)]);
        guide.set(&["metadata", "kernelspec"], Some(&json!({"language": "javascript"})));
        fs::write(&self.path, guide.to_bytes()).unwrap();
    }

    fn after_restart(&mut self) -> Scripts {
        self.window = Window::new(self.folder.path());
        self.window.open(&self.path).unwrap();
        preview::scripts(&self.window).unwrap()
    }
}

#[test]
fn the_authors_own_edits_keep_scripts_allowed() {
    let mut desk = Desk::allowing("return 1");
    desk.type_in(1, "return 2");
    assert_eq!(preview::scripts(&desk.window).unwrap(), Scripts::Allowed);
    assert_eq!(desk.after_restart(), Scripts::Allowed);
    desk.type_in(1, "return 3");
    desk.window.save().unwrap();
    assert_eq!(desk.after_restart(), Scripts::Allowed);
    desk.path.set_file_name("copy.ipynb");
    desk.window.save_as(&desk.path).unwrap();
    assert_eq!(desk.after_restart(), Scripts::Allowed);
}

#[test]
fn other_code_at_an_allowed_path_is_blocked_and_saving_it_allows_nothing() {
    let mut desk = Desk::allowing("return 1");
    desk.replace_file("# Only the prose is new", "return 1");
    assert_eq!(desk.after_restart(), Scripts::Allowed);
    desk.replace_file("# Guide", "return 2");
    assert_eq!(desk.after_restart(), Scripts::Blocked);
    desk.type_in(1, "return 3");
    desk.window.save().unwrap();
    assert_eq!(desk.after_restart(), Scripts::Blocked);
}

#[test]
fn code_that_is_reloaded_into_an_open_lesson_is_blocked() {
    let desk = Desk::allowing("return 1");
    desk.replace_file("# Guide", "return 2");
    desk.keep(Keep::Theirs, desk.seen_on_disk()).unwrap();
    assert!(!desk.window.preview().unwrap().runs_scripts);
}

#[test]
fn a_site_of_one_arc_follows_that_arc_alone() {
    let desk = Desk::new(&[md("# Loose")]);
    let root = desk.folder.path().join("course");
    let retitle = |arc: u32, title: &str| {
        let folder = root.join(format!("arc-{arc}"));
        fs::create_dir_all(&folder).unwrap();
        write(&folder, &format!("{arc}.1-lesson.ipynb"), &[md(title)]);
    };
    retitle(0, "# Zero");
    retitle(1, "# One");
    for (only, mode) in [(None, ReaderMode::Basic), (Some(1), ReaderMode::Paged)] {
        let options = HtmlOptions { mode, ..HtmlOptions::default() };
        export::html(std::slice::from_ref(&root), only, None, options, &[]).unwrap().write(false).unwrap();
    }
    desk.window.open(&root).unwrap();
    let site = || -> Vec<Freshness> {
        let artifacts = course_status::course_status(&desk.window).unwrap().artifacts;
        artifacts.iter().map(|it| it.freshness).filter(|it| *it != Freshness::Missing).collect()
    };
    retitle(0, "# Nought");
    assert_eq!(site(), [Freshness::Current]);
    retitle(1, "# The first");
    assert_eq!(site(), [Freshness::Stale]);
}

#[test]
fn a_link_to_a_file_that_the_page_does_not_hold_gets_a_warning() {
    let links = "[a](data/tide%20table.csv) [b](https://example.org/b.csv) [c](next.html#top) [d](2.ipynb) [e](/e.pdf)";
    let desk = Desk::new(&[md(links)]);
    let pages = export::html(std::slice::from_ref(&desk.path), None, None, HtmlOptions::default(), &[]).unwrap();
    let [warning] = &pages.artifacts[0].warnings[..] else { panic!("{:?}", pages.artifacts[0].warnings) };
    assert!(warning.to_string().contains("cell 1: data/tide table.csv is linked to, but not exported"), "{warning}");
}

#[test]
fn a_stale_page_or_site_is_listed_and_made_again_as_it_was_exported() {
    let desk = Desk::new(&[md("# One"), code("k = 421700421  # SOLUTION")]);
    let (root, page) = (desk.folder.path().to_owned(), desk.path.with_extension("html"));
    write(&root, "other.ipynb", &[md("# Other")]);
    fs::write(root.join("other.html"), "<p>By hand</p>").unwrap();
    let options = HtmlOptions { mode: ReaderMode::Paged, is_for_students: true, ..HtmlOptions::default() };
    for (source, output) in [(&root, None), (&desk.path, Some(page.as_path()))] {
        export::html(std::slice::from_ref(source), None, output, options, &[]).unwrap().write(false).unwrap();
    }
    desk.window.open(&root).unwrap();
    let pages = |desk: &Desk| -> Vec<Freshness> {
        let artifacts = course_status::course_status(&desk.window).unwrap().artifacts;
        artifacts.iter().filter(|it| it.freshness != Freshness::Missing).map(|it| it.freshness).collect()
    };
    assert_eq!(pages(&desk), [Freshness::Current; 2]);
    desk.type_in(0, "# Two");
    assert_eq!(pages(&desk), [Freshness::Stale; 2]);
    for path in [&page, &root.join("dist").join("site-student")] {
        exporting::export_again(&desk.window, path.clone(), WORK).unwrap();
    }
    assert_eq!(pages(&desk), [Freshness::Current; 2]);
    let html = fs::read_to_string(page).unwrap();
    assert!(html.contains("<title>Two") && html.contains("data-mode=\"paged\"") && !html.contains("421700421"));
}

#[test]
fn a_page_that_is_made_again_keeps_its_outside_images_and_gains_none() {
    let elsewhere = tempfile::tempdir().unwrap();
    let picture = |name: &str| {
        let path = elsewhere.path().join(name);
        fs::write(&path, format!("<svg><text>{name}</text></svg>")).unwrap();
        format!("![](<{}>)", path.display())
    };
    let (allowed, private) = (picture("allowed.svg"), picture("private.svg"));
    let desk = Desk::new(&[md(&allowed)]);
    fs::create_dir(desk.folder.path().join(".git")).unwrap();
    let page = desk.path.with_extension("html");
    let options = HtmlOptions { outside_images: OutsideImages::Allowed, ..HtmlOptions::default() };
    export::html(std::slice::from_ref(&desk.path), None, Some(&page), options, &[]).unwrap().write(false).unwrap();
    let first = fs::read(&page).unwrap();
    exporting::export_again(&desk.window, page.clone(), WORK).unwrap();
    assert_eq!(fs::read(&page).unwrap(), first);

    desk.type_in(0, &format!("{allowed} {private}"));
    let ExportOutcome::Done(notice) = exporting::export_again(&desk.window, page.clone(), WORK).unwrap() else {
        panic!("it asked before replacing its own page");
    };
    assert_eq!(fs::read_to_string(&page).unwrap().matches("<img ").count(), 1);
    assert!(notice.cautions[0].message.contains("private.svg is outside the course"), "{notice:?}");
    assert!(!desk.window.preview().unwrap().html(&[]).unwrap().contains("<img "));
}

#[test]
fn a_link_to_a_network_share_is_not_followed() {
    let desk = Desk::new(&[md("Text")]);
    let own = desk.path.to_str().unwrap();
    assert!(follow_link(&desk.window, own.into(), String::new()).is_ok());
    // Here it names the same file, so it would open if it were looked for.
    assert!(follow_link(&desk.window, format!("%2F{own}"), String::new()).is_err());
}
