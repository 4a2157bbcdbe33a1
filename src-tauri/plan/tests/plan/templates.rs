use arcwright_lesson::Lesson;
use arcwright_notebook::testing::{code, md, notebook};
use arcwright_notebook::{Cell, Notebook};
use arcwright_plan::templates::{CodeLanguage, Element, PlaceInArc, Template, insert, python_string};

fn inserted(notebook: &Notebook, element: &Element, at: usize) -> Notebook {
    insert(&Lesson::new(notebook.clone()), element, at).unwrap().notebook
}

fn sources(notebook: &Notebook) -> Vec<&str> {
    notebook.cells.iter().map(Cell::source).collect()
}

fn video(address: &str) -> Element {
    Element::Video { address: address.into(), title: "Dice".into(), context: "Why".into() }
}

#[test]
fn any_text_is_a_python_literal_on_one_line() {
    assert_eq!(python_string("a\"\"\"\\n\n\0é"), r#""a\"\"\"\\n\n\u0000é""#);
}

#[test]
fn only_the_imports_that_are_lacking_join_the_imports_cell() {
    let before = notebook(&[md("# T"), code("import matplotlib.pyplot as plt  # plots\nsize = 3")]);
    let after = inserted(&before, &Element::Widget { title: String::new() }, 2);
    let wanted = "import matplotlib.pyplot as plt  # plots\nimport ipywidgets as widgets\nfrom IPython.display import display\nsize = 3";
    assert_eq!(sources(&after)[1], wanted);
}

#[test]
fn a_second_element_of_a_kind_gets_its_own_id_and_no_more_imports() {
    let figure = Element::Plotly { title: "Growth".into() };
    let after = inserted(&inserted(&Notebook::default(), &figure, 0), &figure, 2);
    let ids: Vec<_> = after.cells.iter().filter_map(Cell::id).collect();
    assert_eq!(ids, ["cell-imports", "engagement-plotly-growth", "engagement-plotly-growth-2"]);
    assert_eq!(sources(&after)[0], "import plotly.graph_objects as go");
}

#[test]
fn an_exercise_takes_the_number_of_its_place_and_later_ones_follow() {
    let before = notebook(&[md("## Exercise 2.1: A"), md("## Exercise 2.2: B"), code("def exercise_2(): pass")]);
    let exercise = Element::Exercise { number: String::new(), title: "New".into(), task: "Add.".into() };
    let after = inserted(&before, &exercise, 1);
    assert_eq!([sources(&after)[1], sources(&after)[4]], ["## Exercise 2.2: New\n\nAdd.", "## Exercise 2.3: B"]);
    assert!(sources(&after)[2].contains("def exercise_3("));
}

#[test]
fn a_concept_map_goes_after_the_imports_and_a_second_takes_its_place() {
    let before = notebook(&[md("# T"), code("import os"), md("Text")]);
    let once = inserted(&before, &PlaceInArc::alone("Old").concept_map(), 3);
    let twice = inserted(&once, &PlaceInArc::alone("New").concept_map(), 0);
    assert_eq!(twice.cells.len(), 4);
    assert!(sources(&twice)[2].contains("\"New\""));
}

#[test]
fn a_video_is_found_in_each_form_of_its_address() {
    for address in ["abcDEF_12-3", "youtu.be/abcDEF_12-3?si=x", "https://www.youtube.com/watch?list=x&v=abcDEF_12-3"] {
        assert!(video(address).cells()[0].source.contains("/embed/abcDEF_12-3\""), "{address}");
    }
    assert!(video("https://youtu.be/abcDEF_12-3?t=1m30s").cells()[0].source.contains("?start=90"));
    assert!(video("the one about dice").fault().is_some_and(|it| it.contains("not a video's address")));
}

#[test]
fn python_is_not_put_into_a_javascript_guide() {
    let guide = Template::Demo.notebook(CodeLanguage::JavaScript, "T", &PlaceInArc::alone("T"), "2026-01-31");
    assert!(insert(&Lesson::new(guide), &video(""), 1).unwrap_err().contains("javascript"));
}
