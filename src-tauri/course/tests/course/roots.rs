use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_course::{Chapter, Course, Folders, Layout, Listing, Plan};

/// Files by their paths, each with its text after a colon. A plan's text is the number of its one chapter, and that of
/// `arcwright.toml` a notebook that it makes a lesson.
struct Disk(Vec<(PathBuf, String)>);

impl Folders for Disk {
    fn entries(&self, folder: &Path) -> Arc<[String]> {
        let inside = self.0.iter().filter_map(|(path, _)| path.strip_prefix(folder).ok()?.iter().next());
        inside.map(|name| name.to_string_lossy().into_owned()).collect()
    }

    fn text(&self, file: &Path) -> Option<Arc<str>> {
        self.0.iter().find(|(path, _)| path == file).map(|(_, text)| text.as_str().into())
    }

    fn course_at(&self, root: &Path) -> Option<Arc<Course>> {
        let paths = self.0.iter().map(|(path, _)| path.clone());
        let notebooks =
            paths.filter(|path| path.starts_with(root) && path.extension() == Some("ipynb".as_ref())).collect();
        let config = self.text(&root.join("arcwright.toml"));
        let layout = config
            .map(|text| Layout { lessons: text.split_whitespace().map(Into::into).collect(), ..Layout::default() });
        let listing = Listing { root, notebooks, layout: layout.as_ref(), exists: &|_| false, objection: &|_| None };
        Some(Arc::new(arcwright_course::read(&listing)))
    }

    fn plan_in(&self, folder: &Path) -> Option<Arc<Plan>> {
        let number = self.text(&folder.join("plan"))?.to_string();
        Some(Arc::new(Plan { chapters: vec![Chapter { number, ..Chapter::default() }], ..Plan::default() }))
    }
}

/// The root is `expected` from each of `starts`, which are lessons or folders.
#[track_caller]
fn check(files: &[&str], starts: &[&str], expected: &str) {
    let file = |line: &&str| {
        let (path, text) = line.split_once(':').unwrap_or((line, ""));
        (Path::new("/top").join(path), text.to_owned())
    };
    let disk = Disk(files.iter().map(file).collect());
    for start in starts.iter().map(|start| Path::new("/top").join(start)) {
        let root = match start.extension() == Some("ipynb".as_ref()) {
            true => arcwright_course::find_root(start.parent().unwrap(), Some(&start), &disk),
            false => arcwright_course::find_root(&start, None, &disk),
        };
        assert_eq!(root.folder, Path::new("/top").join(expected), "from {}", start.display());
    }
}

#[test]
fn the_names_lead_from_a_lesson_to_the_folder_above_the_modules() {
    let files = ["c/chap01/a.ipynb", "c/chap02/b.ipynb", "c/chap02/bonus/x.ipynb", "c/solutions/chap01.ipynb"];
    check(&files, &[&files[..], &["c", "c/chap02"]].concat(), "c");
    check(
        &["c/arc-0/0.1-a.ipynb", "c/arc-1/lessons/1.1-b.ipynb"],
        &["c/arc-0", "c/arc-1/lessons", "c/arc-1/lessons/1.1-b.ipynb"],
        "c",
    );
}

#[test]
fn a_folder_that_merely_lies_below_an_arc_or_has_a_number_is_its_own_root() {
    check(
        &["arc-2-old/mine/course/01-a.ipynb"],
        &["arc-2-old/mine/course", "arc-2-old/mine/course/01-a.ipynb"],
        "arc-2-old/mine/course",
    );
    check(&["101/a.ipynb", "letters/b.ipynb"], &["101", "101/a.ipynb"], "101");
}

#[test]
fn a_file_that_covers_the_lessons_marks_their_root() {
    let lessons = ["c/lessons/01_x/01_a.ipynb", "c/lessons/02_y/02_b.ipynb"];
    let starts = [lessons[0], lessons[1], "c/lessons", "c/lessons/02_y", "c"];
    for marker in
        ["c/arcwright.toml", "c/arc_0_toolkit.py:# From 01_a.ipynb", "c/plan:2", "c/_toc.yml:- file: lessons/01_x/01_a"]
    {
        check(&[lessons[0], lessons[1], marker], &starts, "c");
    }
    for stranger in ["c/arc_0_toolkit.py:# From other.ipynb", "c/plan:7", "c/_toc.yml:- file: intro"] {
        check(&[lessons[0], lessons[1], stranger], &starts[..4], "c/lessons");
    }
}

#[test]
fn a_toolkit_tells_numbered_courses_apart_but_not_modules() {
    let courses = ["01-py/01-a.ipynb", "01-py/02-b.ipynb", "01-py/arc_0_toolkit.py:# 01-a.ipynb", "02-r/01-c.ipynb"];
    check(&courses, &["01-py/02-b.ipynb"], "01-py");
    check(&["c/ch1/a.ipynb", "c/ch2/b.ipynb", "c/ch2/arc_0_toolkit.py:# b.ipynb"], &["c/ch2/b.ipynb", "c/ch2"], "c");
}

#[test]
fn the_authors_choices_outrank_a_nearer_toolkit() {
    check(
        &["c/arcwright.toml:l/a.ipynb", "c/l/a.ipynb", "c/l/arc_0_toolkit.py:# a.ipynb"],
        &["c/l/a.ipynb", "c/l"],
        "c",
    );
}

#[test]
fn no_root_is_above_the_repository() {
    let files = ["arcwright.toml", "week1/.git/HEAD", "week1/a.ipynb", "week2/b.ipynb"];
    check(&files, &["week1", "week1/a.ipynb"], "week1");
}
