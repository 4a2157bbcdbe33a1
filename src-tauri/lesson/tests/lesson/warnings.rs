use arcwright_lesson::{Warning, WarningCode, warning};
use serde_json::json;
use ts_rs::TS;

fn dead_link() -> Warning {
    Warning::new(WarningCode::DeadLink, "it is dead")
}

#[test]
fn the_place_comes_before_the_message_unless_that_names_it() {
    let warnings = [
        dead_link(),
        dead_link().at_line(4),
        dead_link().in_cell(2).at_line(4).in_file("a.ipynb"),
        dead_link().in_file("earlier.ipynb").in_file("a.ipynb"),
        dead_link().about_cell(2).in_file("a.ipynb"),
        dead_link().about_file("data.csv").in_file("a.ipynb"),
    ];
    let starts = ["", "line 4: ", "a.ipynb: cell 3, line 4: ", "earlier.ipynb: ", "a.ipynb: ", ""];
    assert_eq!(warning::texts(&warnings), starts.map(|start| format!("{start}it is dead")));
}

#[test]
fn cells_count_from_1_in_json() {
    let detail = json!({"code": "dead-link", "file": "a.ipynb", "cell": 3, "line": null, "message": "it is dead"});
    assert_eq!(json!(dead_link().in_cell(2).in_file("a.ipynb")), detail);
}

#[test]
fn the_manual_lists_every_code_and_no_other() {
    let union = WarningCode::inline(&ts_rs::Config::default());
    let mut codes: Vec<&str> = union.split('"').skip(1).step_by(2).collect();
    let rows = include_str!("../../../../docs/warnings.md").lines().filter(|line| line.starts_with("| `"));
    let mut listed: Vec<&str> = rows.filter_map(|row| row.split('`').nth(1)).collect();
    codes.sort();
    listed.sort();
    assert_eq!(codes, listed);
}
