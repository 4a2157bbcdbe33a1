use arcwright_course::{ModuleNumber, names};

#[test]
fn a_number_is_read_however_its_word_is_shortened() {
    for name in ["03", "3-priors", "ch03", "chap03", "Chapter 3: Dice", "lec03", "hw3", "week3", "Lab_03_x", "ps3b"] {
        assert_eq!(ModuleNumber::of(name).map(|number| number.value()), Some((None, 3)), "{name}");
    }
    let number = ModuleNumber::of("module-0.12-priors").unwrap();
    assert_eq!((number.arc, number.position, number.range, number.word), (Some(0), 12, 9..11, Some("module")));
    assert!(ModuleNumber::of("appendix-D").unwrap().is_appendix());
}

#[test]
fn a_year_or_a_model_has_no_number() {
    for name in ["2024-notes", "resnet50", "gpt2", "python3", "chapter", "appendices", "é1", "appendix-é", ""] {
        assert_eq!(ModuleNumber::of(name), None, "{name}");
    }
}

#[test]
fn prose_calls_a_module_by_the_word_in_its_name_or_title() {
    assert_eq!(ModuleNumber::words_for("chap02.ipynb", 2), ["chapter"]);
    assert_eq!(ModuleNumber::words_for("Statistics, Week 2: Dice, part 2", 2), ["week"]);
    assert_eq!(ModuleNumber::words_for("HW2", 2), ["homework", "hw"]);
    assert!(ModuleNumber::words_for("Week 3, and a sketch 2", 2).is_empty());
}

#[test]
fn a_title_loses_its_label_and_not_its_count() {
    assert_eq!(names::without_number("Module 0.3: Priors"), "Priors");
    assert_eq!(names::without_number("Week 3 – Queues"), "Queues");
    assert_eq!(names::without_number("3 ways to count"), "3 ways to count");
    assert_eq!(names::without_number("Chapter 2"), "Chapter 2");
}

#[test]
fn materials_are_kept_back_by_their_names() {
    for name in ["solutions", "ex1_solution.py", "answers.csv", "scratch", "a-Copy1.py", "Untitled2.ipynb"] {
        assert!(names::is_kept_back(name), "{name}");
    }
    for name in ["resolution.csv", "from-scratch.py", "untitled.png", "exercises"] {
        assert!(!names::is_kept_back(name), "{name}");
    }
}
