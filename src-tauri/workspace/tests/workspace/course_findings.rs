//! A hit and near misses for each course rule.

use std::fs;

use arcwright_notebook::testing::{Sketch, code, md};
use arcwright_workspace::check::{CheckedPaths, Fixing, Options, check_paths};
use arcwright_workspace::{Document, export};
use tempfile::TempDir;

const AREA: &str = "def area(w, h):\n    return w * h";

struct Folder(TempDir);

impl Folder {
    fn of(lessons: &[(&str, &[Sketch])]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        lessons.iter().for_each(|(name, cells)| _ = crate::write(folder.path(), name, cells));
        Self(folder)
    }

    /// An arc of two modules, the first of which defines `area`.
    fn arc(second: &[Sketch]) -> Self {
        Self::of(&[("arc-0/0.1-area.ipynb", &[md("## Flat shapes"), code(AREA)]), ("arc-0/0.2-boxes.ipynb", second)])
    }

    fn with(self, name: &str, text: &str) -> Self {
        fs::write(self.0.path().join(name), text).unwrap();
        self
    }

    fn with_toolkits(self) -> Self {
        export::write(&export::toolkits(&[self.0.path().into()], None, None).unwrap(), false).unwrap();
        self
    }

    fn check(&self, inside: &str, options: Options) -> CheckedPaths {
        check_paths(&[self.0.path().join(inside)], options)
    }

    fn found_in(&self, inside: &str, rule: &str) -> Vec<String> {
        let CheckedPaths { files, others, .. } = self.check(inside, Options::default());
        let in_lessons = files.into_iter().flat_map(|file| file.unwrap().checked.findings);
        let in_lessons = in_lessons.filter(|it| it.rule.name() == rule).map(|it| it.place() + &it.message);
        in_lessons.chain(others.into_iter().filter(|it| it.rule.name() == rule).map(|it| it.message)).collect()
    }

    fn found(&self, rule: &str) -> Vec<String> {
        self.found_in("", rule)
    }

    #[track_caller]
    fn is_free_of(&self, rule: &str) {
        assert_eq!(self.found(rule), [""; 0]);
    }

    fn fixed(&self, lesson: &str, unsafe_fixes: bool) -> String {
        self.check("", Options { fixing: Fixing::Write, unsafe_fixes, ..Options::default() });
        Document::open(&self.0.path().join(lesson)).unwrap().lesson().cells()[0].source().into()
    }
}

#[test]
fn an_arc_with_something_to_export_needs_a_toolkit() {
    let rule = "missing-toolkit";
    assert_eq!(
        Folder::arc(&[]).found(rule),
        ["arc 0 has 1 definition to export, and no `arc_0_toolkit.py`; export its toolkit"]
    );
    Folder::arc(&[]).with_toolkits().is_free_of(rule);
    Folder::of(&[("arc-0/0.1-words.ipynb", &[code("print(1)")])]).is_free_of(rule);
}

#[test]
fn a_name_is_imported_only_from_an_earlier_module() {
    let rule = "unexported-import";
    let folder = Folder::of(&[
        ("ch1/ch1.ipynb", &[code(AREA), code("SIDES = 4")]),
        ("ch2/ch2.ipynb", &[code("from previous_modules import (\n    area, SIDES,\n    volume,\n    aera,\n)")]),
        ("ch3/ch3.ipynb", &[code("def volume(w):\n    return w ** 3")]),
        ("ch3/bonus/more.ipynb", &[code("from previous_modules import volume")]),
    ]);
    let wanted = [
        "cell 1, line 3: `volume` is imported from `previous_modules`, but it is first defined in ch3.ipynb, which comes later",
        "cell 1, line 4: `aera` is imported from `previous_modules`, but no earlier module defines it",
    ];
    assert_eq!(folder.found(rule), wanted);
    assert_eq!(folder.found_in("ch2", rule), wanted);
    assert_eq!(folder.found_in("ch3", rule), [""; 0]);
    folder.with("ch2/previous_modules.py", "aera = volume = None").is_free_of(rule);
    Folder::arc(&[code("try:\n    from previous_modules import x\nexcept ImportError:\n    x = 1")]).is_free_of(rule);
    Folder::of(&[("ch5.ipynb", &[code("from previous_chapters import area")])]).is_free_of(rule);
}

#[test]
fn an_import_from_a_toolkit_hears_why_it_was_left_out() {
    let folder = Folder::of(&[
        ("arc-0/0.1-area.ipynb", &[code(AREA), code("def area_naive(w):\n    return w * w")]),
        ("arc-1/1.1-boxes.ipynb", &[code("from arc_0_toolkit import area, area_naive")]),
    ]);
    assert_eq!(
        folder.found("unexported-import"),
        [
            "cell 1, line 1: `area_naive` is imported from `arc_0_toolkit`, but the toolkit leaves it out: it is a naive version"
        ]
    );
}

#[test]
fn a_copy_is_found_whatever_its_comments_and_layout() {
    let rule = "pasted-definition";
    let copy = "def area(w,h):\n    'Of a rectangle.'\n    return (w*h)  # as before";
    assert_eq!(
        Folder::arc(&[code(copy)]).found(rule),
        ["cell 1, line 1: `area` is a copy of the one in 0.1-area.ipynb, cell 2; import it instead"]
    );
    Folder::arc(&[code("def area(w, h):\n    return w * h / 2")]).is_free_of(rule);
    Folder::arc(&[code(AREA), code("area = staticmethod(area)")]).is_free_of(rule);
    Folder::arc(&[code(&format!("# --- SOLUTION ---\n{AREA}"))]).is_free_of(rule);
}

#[test]
fn a_copy_of_a_copy_names_the_original() {
    let cells = [code(AREA)];
    let folder = Folder::of(&[("arc-0/1.ipynb", &cells), ("arc-0/2.ipynb", &cells), ("arc-0/3.ipynb", &cells)]);
    let message = "cell 1, line 1: `area` is a copy of the one in 1.ipynb, cell 1; import it instead";
    assert_eq!(folder.found("pasted-definition"), [message; 2]);
}

#[test]
fn the_same_text_over_other_globals_is_no_copy() {
    let scaled = |factor| [code(&format!("K = {factor}\nM = K + 1\ndef scale(x):\n    return M * x"))];
    let folder = |factor| Folder::of(&[("arc-0/1.ipynb", &scaled(2)), ("arc-0/2.ipynb", &scaled(factor))]);
    assert_eq!(folder(2).found("pasted-definition").len(), 1);
    folder(3).is_free_of("pasted-definition");
}

#[test]
fn a_copy_becomes_an_import_only_with_unsafe_fixes() {
    let (lesson, source) = ("arc-0/0.2-boxes.ipynb", format!("# Recall\n{AREA}\n\narea(1, 2)"));
    let folder = || Folder::arc(&[code(&source)]);
    assert_eq!(folder().fixed(lesson, false), source);
    assert_eq!(folder().fixed(lesson, true), "# Recall\nfrom previous_modules import area\n\narea(1, 2)");
    assert_eq!(folder().with_toolkits().fixed(lesson, true), "# Recall\nfrom arc_0_toolkit import area\n\narea(1, 2)");
    assert_eq!(folder().with("arc-0/previous_modules.py", "area = 0").fixed(lesson, true), source);
}

#[test]
fn a_hand_kept_file_drifts_in_its_code_and_not_in_its_comments() {
    let kept = |text| {
        Folder::of(&[("ch1/ch1.ipynb", &[code(AREA)]), ("ch2/ch2.ipynb", &[code("def area():\n    return 0")])])
            .with("ch2/previous_chapters.py", text)
    };
    let drifted = "def area(w, h=1):\n    return w * h";
    let others = kept(drifted).check("", Options::default()).others;
    let found: Vec<_> = others
        .into_iter()
        .map(|it| (it.rule.name(), it.message, it.difference.map(|both| (both.notebook, both.file))))
        .collect();
    let message = "`area` differs from the one in ch1.ipynb, cell 1";
    assert_eq!(found, [("drifted-definition".into(), message.into(), Some((AREA.into(), drifted.into())))]);
    assert_eq!(kept("def area(w, h):\n    pass").found("drifted-definition"), [message]);
    kept("def area(\n  w, h,\n):\r\n  # Flat\n  return w*h\ndef extra(): return 1").is_free_of("drifted-definition");
}

#[test]
fn a_link_needs_its_heading_in_the_other_lesson() {
    let rule = "dead-lesson-link";
    assert_eq!(
        Folder::arc(&[md("See\n[this](0.1-area.ipynb#Round-shapes)")]).found(rule),
        ["cell 1, line 2: no heading in `0.1-area.ipynb` has the anchor `#Round-shapes`"]
    );
    let sound = "[a](0.1-area.ipynb#Flat-shapes) [b](../arc-0/0.1-area.ipynb#flat-shapes) [c](0.1-area.ipynb#top)";
    Folder::arc(&[md(sound)]).is_free_of(rule);
    let gone = Folder::arc(&[md("[d](0.9-gone.ipynb#Flat-shapes)")]);
    assert_eq!((gone.found(rule).len(), gone.found("missing-file").len()), (0, 1));
}

#[test]
fn an_ordinary_folder_has_no_course_findings() {
    let folder =
        Folder::of(&[("1.1-a.ipynb", &[code(AREA)]), ("1.2-b.ipynb", &[code(AREA), md("[a](1.1-a.ipynb#x)")])]);
    ["missing-toolkit", "pasted-definition", "dead-lesson-link"].iter().for_each(|rule| folder.is_free_of(rule));
}

#[test]
fn a_course_rule_is_switched_off_like_any_other() {
    Folder::arc(&[code(AREA).tagged("ignore:pasted-definition")]).is_free_of("pasted-definition");
    Folder::arc(&[]).with("arcwright.toml", "[rules]\nmissing-toolkit = 'off'").is_free_of("missing-toolkit");
    let excluded = Folder::arc(&[code(AREA)]).with("arcwright.toml", "[check]\nexclude = ['arc-0/']");
    excluded.is_free_of("missing-toolkit");
}

#[test]
fn a_lesson_that_is_named_alone_gets_the_findings_and_the_score_that_its_folder_gives_it() {
    let folder = Folder::arc(&[code("from previous_modules import area, missing")]);
    for inside in ["", "arc-0", "arc-0/0.2-boxes.ipynb"] {
        assert_eq!(folder.found_in(inside, "unexported-import").len(), 1, "{inside}");
        let last = folder.check(inside, Options::default()).files.pop().unwrap().unwrap();
        assert_eq!(last.checked.score.overall, 89, "{inside}");
    }
}

#[test]
fn a_toolkit_that_came_from_another_course_is_taken_at_its_word() {
    let source = Folder::arc(&[]).with_toolkits();
    let toolkit = fs::read_to_string(source.0.path().join("arc-0/arc_0_toolkit.py")).unwrap();
    let uses = [code("from arc_0_toolkit import area")];
    let folder = Folder::of(&[("01-mine.ipynb", &uses), ("02-more.ipynb", &uses)]);
    assert_eq!(folder.found("unexported-import").len(), 2);
    folder.with("arc_0_toolkit.py", &toolkit).is_free_of("unexported-import");
}
