use std::path::{Path, PathBuf};

use arcwright_course::{Choice, Course, Layout, ListedArc, Listing, Reason};

/// `names` are in natural order. Those that start with `exported` have our stamp.
fn read(names: &[&str], layout: Option<&Layout>) -> Course {
    let root = Path::new("/course");
    let notebooks: Vec<PathBuf> = names.iter().map(|name| root.join(format!("{name}.ipynb"))).collect();
    arcwright_course::read(&Listing {
        root,
        notebooks: notebooks.clone(),
        layout,
        exists: &|path| {
            path == Path::new("/course/autumn/.arcwright-export.json")
                || notebooks.iter().any(|own| own.starts_with(path))
        },
        objection: &|path| path.file_name()?.to_str()?.starts_with("exported").then_some(Reason::Export),
    })
}

/// A line for each module and for each notebook that is set aside. A `!` marks what students do not get.
fn lines(course: &Course) -> Vec<String> {
    let name = |path: &PathBuf| {
        let mark = if course.kept_back.contains(path) { "!" } else { "" };
        format!("{}{mark}", path.file_stem().unwrap().display())
    };
    let modules = course.modules().map(|module| module.notebooks().map(name).collect::<Vec<_>>().join(" +"));
    let set_aside = course.set_aside.iter().map(|aside| format!("{}: {}", name(&aside.path), aside.reason.code()));
    modules.chain(set_aside).collect()
}

#[track_caller]
fn check(names: &[&str], expected: &[&str]) {
    assert_eq!(lines(&read(names, None)), expected);
}

#[test]
fn a_word_in_a_name_makes_no_companion_without_a_lesson_to_belong_to() {
    let names = [
        "01-means",
        "02-student-t",
        "03-nets-from-scratch",
        "04-numerical-solutions",
        "05-exercises",
        "06-bonus-round",
    ];
    check(&names, &names);
    check(&["basics", "nets-from-scratch", "student-t"], &["basics", "nets-from-scratch", "student-t"]);
    check(&["w/02_01_grids", "w/02_02_exact_solutions"], &["02_01_grids", "02_02_exact_solutions"]);
    check(&["week1/01_a", "week1/02_b", "week1/03_student_t"], &["01_a", "02_b", "03_student_t"]);
    check(&["03-x/x", "04-numerical-solutions/euler"], &["x", "euler"]);
}

#[test]
fn a_companion_finds_its_lesson_by_number_or_by_name() {
    check(&["01_a", "02_b", "02_b-solutions", "02_bonus_x"], &["01_a", "02_b +02_b-solutions! +02_bonus_x"]);
    check(&["01_a", "02_b", "solutions/02_answers"], &["01_a", "02_b +02_answers!"]);
    check(&["01_a", "02_b", "solution_02"], &["01_a", "02_b +solution_02!"]);
    check(&["apples", "pears", "pears-Copy1", "solutions/pears"], &["apples", "pears +pears-Copy1! +pears!"]);
    check(&["hw1", "hw1_solutions", "lec01"], &["lec01", "hw1 +hw1_solutions!"]);
    check(&["hw1/task", "hw1-solutions/task", "hw2/more"], &["task +task!", "more"]);
    check(&["01-a", "02-bonus-x", "02-student-t"], &["01-a", "02-student-t +02-bonus-x"]);
    check(&["week3-bonus-queues", "week3-bonus"], &["week3-bonus +week3-bonus-queues"]);
    check(&["lesson", "solutions"], &["lesson +solutions!"]);
    check(&["01-a", "02-exercises", "02-exercises-solutions"], &["01-a", "02-exercises +02-exercises-solutions!"]);
    check(
        &["1/01-Apples", "1/02-Pears Homework", "1/03-Pears Homework - Solutions"],
        &["01-Apples", "02-Pears Homework +03-Pears Homework - Solutions!"],
    );
}

#[test]
fn answers_with_no_lesson_never_reach_students_unannounced() {
    check(
        &["01-a", "02-b", "03-solutions", "solutions/extra", "Untitled3"],
        &["01-a", "02-b", "03-solutions: answers", "extra: answers", "Untitled3: draft"],
    );
    check(&["01-a", "02-b", "midterm-solutions"], &["01-a", "02-b", "midterm-solutions!"]);
    check(&["01-a", "02-b", "03-homework-solutions"], &["01-a", "02-b", "03-homework-solutions!"]);
    check(
        &["1 Project One - Brief", "2 Project One - Full Solution"],
        &["1 Project One - Brief +2 Project One - Full Solution!"],
    );
    check(
        &["01-a", "03-dicts-solutions", "04-solutions-of-odes"],
        &["01-a", "03-dicts-solutions!", "04-solutions-of-odes"],
    );
    let course = read(&["01-a", "02-exact-solutions"], None);
    assert_eq!(course.named_like_answers, [PathBuf::from("/course/02-exact-solutions.ipynb")].into());
    check(&["a-solutions", "b-solutions"], &["a-solutions", "b-solutions"]);
}

#[test]
fn a_module_has_one_main_notebook() {
    check(
        &["appendix-A/a", "ch02/01_main/ch02", "ch02/01_main/exercises", "ch02/01_main/loader", "ch02/03_bonus/more"],
        &["ch02 +exercises +loader +more", "a"],
    );
    check(
        &["04-gpt/04-bonus-x", "04-gpt/04-exercises", "04-gpt/04-gpt-core"],
        &["04-gpt-core +04-bonus-x +04-exercises"],
    );
}

#[test]
fn numbers_give_the_order_across_kinds_of_module() {
    check(&["hw2", "hw4", "lec01", "lec02", "lec03"], &["lec01", "lec02", "hw2", "lec03", "hw4"]);
}

#[test]
fn copies_are_no_lessons() {
    check(
        &["01-a", "autumn/01-a", "dist/student/01-a", "exported-a", "source/b", "submitted/ada/b"],
        &["01-a", "b", "01-a: export", "01-a: built", "exported-a: export", "b: handed-in"],
    );
    check(&["exported-a", "exported-b"], &["exported-a", "exported-b"]);
}

fn choose(layout: &mut Layout, name: &str, choice: Choice) {
    layout.choose(Path::new(&format!("{name}.ipynb")), choice, |a, b| a < b);
}

#[test]
fn the_author_overrules_each_guess() {
    let names = ["01-a", "01-a-exercises", "02-b", "02-b-bonus", "03-solutions", "notes"];
    let mut layout = Layout::default();
    choose(&mut layout, "03-solutions", Choice::Lesson);
    choose(&mut layout, "01-a-exercises", Choice::Lesson);
    choose(&mut layout, "02-b", Choice::CompanionOf("01-a.ipynb".into()));
    choose(&mut layout, "notes", Choice::LeftOut);
    assert_eq!(
        lines(&read(&names, Some(&layout))),
        ["01-a +02-b +02-b-bonus", "01-a-exercises", "03-solutions", "notes: left-out"]
    );

    choose(&mut layout, "03-solutions", Choice::CompanionOf("gone.ipynb".into()));
    assert!(lines(&read(&names, Some(&layout))).contains(&"03-solutions!: lost-its-lesson".into()));
}

#[test]
fn what_a_list_lacks_is_reported_and_can_be_added_in_its_place() {
    let names = ["chap01", "chap02", "chap02-exercises", "chap03"];
    let modules = vec!["chap01.ipynb".into(), "chap03.ipynb".into()];
    let mut layout = Layout { arcs: vec![ListedArc { number: 0, title: None, modules }], ..Layout::default() };
    assert_eq!(
        lines(&read(&names, Some(&layout))),
        ["chap01", "chap03", "chap02: unlisted", "chap02-exercises: unlisted"]
    );
    choose(&mut layout, "chap02", Choice::Lesson);
    assert_eq!(lines(&read(&names, Some(&layout))), ["chap01", "chap02 +chap02-exercises", "chap03"]);
}

#[test]
fn every_notebook_is_in_exactly_one_place() {
    const PARTS: [&str; 12] = [
        "01-a",
        "01-solutions",
        "02",
        "ch2",
        "hw2-bonus",
        "solutions",
        "dist",
        "a",
        "Untitled",
        "appendix-A",
        "1.2-main",
        "arc-1",
    ];
    let mut seed = 14_u64;
    let mut pick = |count: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % count
    };
    for _ in 0..500 {
        let mut names: Vec<String> = Vec::new();
        for _ in 0..=pick(8) {
            let parts: Vec<&str> = (0..=pick(3)).map(|_| PARTS[pick(PARTS.len())]).collect();
            names.push(parts.join("/"));
        }
        names.sort();
        names.dedup();
        let mut layout = Layout::default();
        for _ in 0..pick(4) {
            let other = format!("{}.ipynb", names[pick(names.len())]);
            let choice = [Choice::Lesson, Choice::LeftOut, Choice::CompanionOf(other.into())][pick(3)].clone();
            choose(&mut layout, &names[pick(names.len())], choice);
        }
        let course = read(&names.iter().map(String::as_str).collect::<Vec<_>>(), Some(&layout));
        let placed = course.notebooks().chain(course.set_aside.iter().map(|aside| &aside.path));
        let mut placed: Vec<String> = placed.map(|path| course.relative(&path.with_extension(""))).collect();
        placed.sort();
        assert_eq!(placed, names, "{layout:?}");
    }
}
