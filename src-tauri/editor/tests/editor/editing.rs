use arcwright_editor::commands::editing::{self, Action, ImageSource};
use arcwright_editor::commands::toolkit::{self, ToolkitScope};
use arcwright_editor::{Dragged, DropTarget, Followed, Query};
use arcwright_notebook::CellKind;
use arcwright_notebook::testing::{code, md};
use arcwright_workspace::outline::Side;

use crate::{Desk, write};

fn section(desk: &Desk, index: usize) -> arcwright_lesson::HeadingId {
    desk.window.lesson().sections()[index].id
}

#[test]
fn a_move_with_all_that_follows_is_one_undo_step() {
    let desk = Desk::new(&[
        md("[go](#Part-2:-B)"),
        md("## Part 1: A"),
        code("rate = 2"),
        md("end of A\n## Part 2: B"),
        code("rate"),
    ]);
    let original = desk.bytes();
    let what = Dragged::Section(section(&desk, 1));
    let to = DropTarget::BeforeSection(section(&desk, 0));
    assert!(editing::preview_drop(&desk.window, what.clone(), to).unwrap().warnings[0].contains("uses `rate` before"));
    let notice = desk.act(Action::Move { what, to }).notice.unwrap();
    assert_eq!((notice.title.as_str(), notice.cautions.len()), ("Moved “Part 2: B”", 1));
    assert_eq!(notice.cautions[0].cell, Some(desk.key(2)));
    assert_eq!(
        desk.cells(),
        [
            md("[go](#Part-1:-B)"),
            md("## Part 1: B"),
            code("rate"),
            md("## Part 2: A"),
            code("rate = 2"),
            md("end of A")
        ]
    );
    assert!(!desk.act(Action::Undo).status.unwrap().is_modified);
    assert_eq!(desk.bytes(), original);
}

#[test]
fn undo_takes_back_only_the_last_thing_wherever_it_was() {
    let desk = Desk::new(&[md("# A"), md("# B")]);
    desk.act(Action::Nudge { what: Dragged::Section(section(&desk, 0)), side: Side::After });
    desk.type_in(0, "# B typed");
    desk.act(Action::Copy { cells: vec![desk.key(0)] });
    desk.act(Action::Paste { side: Side::After, beside: Some(desk.key(1)) });
    assert_eq!(desk.cells(), [md("# B typed"), md("# A"), md("# B typed")]);
    desk.act(Action::Undo);
    assert_eq!(desk.cells(), [md("# B typed"), md("# A")]);
}

#[test]
fn typing_tells_the_page_of_one_cell() {
    let desk = Desk::new(&[md("# A"), code("x = 1"), md("text")]);
    let update = desk.type_in(1, "def area(): pass");
    assert!(update.splice.is_none() && update.sections.is_none());
    assert_eq!(update.rows.iter().map(|row| row.label.as_str()).collect::<Vec<_>>(), ["area"]);
}

#[test]
fn cells_are_cut_into_another_lesson() {
    let desk = Desk::new(&[md("a"), code("b").tagged("t"), md("c")]);
    desk.act(Action::Cut { cells: vec![desk.key(2), desk.key(1)] });
    desk.window.open(&write(desk.folder.path(), "other.ipynb", &[])).unwrap();
    desk.act(Action::Paste { side: Side::After, beside: None });
    assert_eq!(desk.cells(), [code("b").tagged("t"), md("c")]);
}

#[test]
fn offsets_count_as_javascript_does() {
    let desk = Desk::new(&[md("🚀é|🚀x")]);
    let query = Query { text: "X".into(), ..Query::default() };
    assert_eq!(editing::find(&desk.window, query).unwrap().spans[0].from, 6);
    desk.act(Action::Split { cell: desk.key(0), offset: 3 });
    assert_eq!(desk.cells(), [md("🚀é"), md("|🚀x")]);
}

#[test]
fn replacing_is_literal_unless_a_pattern_is_asked_for() {
    let desk = Desk::new(&[md("a.b axb a.bc"), code("a.b")]);
    let query = |is_regex| Query {
        text: if is_regex { "(a).b" } else { "a.b" }.into(),
        whole_word: true,
        is_regex,
        ..Query::default()
    };
    desk.act(Action::Replace { query: query(false), with: "$1".into(), only: None });
    assert_eq!(desk.cells(), [md("$1 axb a.bc"), code("$1")]);
    desk.act(Action::Undo);
    let only = Some(editing::find(&desk.window, query(true)).unwrap().spans[1]);
    desk.act(Action::Replace { query: query(true), with: "$1st".into(), only });
    assert_eq!(desk.cells(), [md("a.b ast a.bc"), code("a.b")]);
    assert_eq!(
        editing::find(&desk.window, Query { text: "(".into(), is_regex: true, ..Query::default() })
            .unwrap_err()
            .to_string(),
        "unclosed group"
    );
}

#[test]
fn tags_and_types_keep_the_notebook_valid() {
    let desk = Desk::new(&[code("a")]);
    desk.act(Action::SetTags { cell: desk.key(0), tags: vec!["a, b".into(), "a".into(), " ".into()] });
    desk.act(Action::ChangeKind { cells: vec![desk.key(0)], kind: CellKind::Markdown });
    assert_eq!(desk.cells(), [md("a").tagged("a").tagged("b")]);
    assert_eq!(arcwright_notebook::schema::faults(desk.window.lesson().notebook()), []);
}

#[test]
fn an_image_goes_at_the_cursor_or_in_a_new_cell() {
    let desk = Desk::new(&[md("ab"), code("")]);
    let attach = |name: &str, bytes: &[u8], index, cursor| {
        std::fs::write(desk.at(name), bytes).unwrap();
        let file = ImageSource::File(desk.at(name));
        editing::attach_image(&desk.window, file, Some(desk.key(index)), Some((cursor, cursor)))
    };
    let png = b"\x89PNG\r\n\x1a\n";
    attach("my plot.png", png, 0, 1).unwrap();
    attach("p.png", png, 1, 0).unwrap();
    assert_eq!(desk.cells(), [md("a![my plot](attachment:my%20plot.png)b"), code(""), md("![p](attachment:p.png)")]);
    assert!(attach("notes.png", b"text", 0, 0).is_err());
}

#[test]
fn links_lead_to_cells_the_web_and_lessons_but_start_no_program() {
    let desk = Desk::new(&[md("intro"), md("## Setup")]);
    std::fs::write(desk.folder.path().join("run.sh"), "").unwrap();
    let follow = |url: &str| editing::follow_link(&desk.window, url.into(), "setup".into()).ok();
    assert_eq!(follow("#"), Some(Followed::Cell(desk.key(1))));
    assert_eq!(follow("https://example.org"), Some(Followed::Web("https://example.org".into())));
    assert_eq!(follow("lesson.ipynb#Setup"), Some(Followed::Lesson(desk.path.to_str().unwrap().into())));
    assert_eq!([follow("run.sh"), follow("file:///bin/sh"), follow("#nowhere")], [None, None, None]);
}

#[test]
fn a_tick_that_is_put_back_leaves_no_trace() {
    let desk = Desk::new(&[code("def a(): return 1\ndef b(): return 2")]);
    let original = desk.bytes();
    desk.window.complete(toolkit::tick(&desk.window, ToolkitScope::Lesson, "a".into(), false)).unwrap();
    assert_eq!(
        toolkit::toolkit(&desk.window, ToolkitScope::Lesson).unwrap().import_line,
        "from arc_0_toolkit import b"
    );
    desk.window.complete(toolkit::tick(&desk.window, ToolkitScope::Lesson, "a".into(), true)).unwrap();
    assert_eq!(desk.bytes(), original);
}

#[test]
fn folding_is_for_code_and_unfolding_leaves_no_trace() {
    let desk = Desk::new(&[md("Text"), code("x = 1\ny = 2")]);
    let (before, cells) = (desk.bytes(), vec![desk.key(0), desk.key(1)]);
    let update = desk.act(Action::FoldCode { cells: cells.clone(), fold: true });
    assert_eq!(update.rows.iter().map(|row| (row.key, row.folded)).collect::<Vec<_>>(), [(cells[1], true)]);
    desk.act(Action::FoldCode { cells, fold: false });
    assert_eq!(desk.bytes(), before);
}

#[test]
fn a_row_is_sent_again_when_another_cell_changes_its_role() {
    let desk = Desk::new(&[code("def count(xs):\n    pass"), code("x = 1")]);
    let update = desk.type_in(1, "# --- SOLUTION ---\ndef count(xs):\n    return len(xs)");
    let roles: Vec<_> = update.rows.iter().map(|row| row.role).collect();
    assert_eq!(serde_json::json!(roles), serde_json::json!(["exercise", "solution"]));
}
