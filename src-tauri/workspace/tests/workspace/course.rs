use std::path::Path;

use arcwright_workspace::course::Course;

use crate::write;

/// One line for each module: its arc, its main notebook, and its companions.
fn scan(names: &[&str], config: Option<&str>) -> Result<Vec<String>, String> {
    let folder = tempfile::tempdir().unwrap();
    names.iter().for_each(|name| drop(write(folder.path(), &format!("{name}.ipynb"), &[])));
    config.into_iter().for_each(|config| std::fs::write(folder.path().join("arcwright.toml"), config).unwrap());
    let stem = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let course = Course::scan(folder.path()).map_err(|error| error.to_string())?;
    let lines = course.arcs.iter().flat_map(|arc| {
        arc.modules.iter().map(move |module| {
            let companions: String = module.companions.iter().map(|path| format!(" +{}", stem(path))).collect();
            format!("{} {}{companions}", arc.number.unwrap_or(0), stem(&module.main))
        })
    });
    Ok(lines.collect())
}

#[track_caller]
fn check(names: &[&str], expected: &[&str]) {
    assert_eq!(scan(names, None).unwrap(), expected);
}

#[test]
fn modules_come_in_natural_order() {
    check(&["10_c", "2_b", "01_a", ".ipynb_checkpoints/01_a-checkpoint", "dist/01_a"], &["0 01_a", "0 2_b", "0 10_c"]);
    check(&["week1/02_b", "week1/01_a", "week2/01_c"], &["0 01_a", "0 02_b", "0 01_c"]);
}

#[test]
fn arcs_come_from_folders_or_numbers() {
    check(&["arc-1-b/module-1.1-x/x", "arc-0-a/module-0.10-z/z", "arc-0-a/module-0.2-y/y"], &["0 y", "0 z", "1 x"]);
    check(&["1.1-b", "0.1-a", "0.1-a-solutions"], &["0 0.1-a +0.1-a-solutions", "1 1.1-b"]);
}

#[test]
fn a_module_has_one_main_notebook() {
    check(
        &["appendix-A/a", "ch02/01_main/ch02", "ch02/01_main/exercises", "ch02/01_main/loader", "ch02/03_bonus/more"],
        &["0 ch02 +exercises +loader +more", "0 a"],
    );
    check(
        &["04-gpt/04-bonus-x", "04-gpt/04-gpt-core", "04-gpt/04-exercises"],
        &["0 04-gpt-core +04-bonus-x +04-exercises"],
    );
    check(&["01_a", "02_b", "solutions/02_answers"], &["0 01_a", "0 02_b +02_answers"]);
}

#[test]
fn the_configuration_overrides_the_names() {
    let config = "[[arcs]]\nnumber = 3\nmodules = ['b.ipynb', 'a.ipynb']";
    assert_eq!(scan(&["a", "b", "c"], Some(config)).unwrap(), ["3 b", "3 a"]);
    assert!(scan(&["a"], Some(config)).unwrap_err().ends_with("there is no module b.ipynb"));
    assert!(scan(&["a"], Some("\n[[arks]]")).unwrap_err().contains("line 2: unknown field `arks`"));
    assert!(scan(&["a"], Some("version = 2\nnew = 1")).unwrap_err().contains("update Arcwright"));
}
