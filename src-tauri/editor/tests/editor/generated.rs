//! What is made from the commands' declarations.

use std::fs;
use std::path::Path;

use arcwright_editor::Command;
use arcwright_notebook::testing::md;
use serde_json::{Value, json};

use crate::Desk;

#[test]
fn the_page_has_the_current_commands_and_types() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../ui/src/protocol.ts");
    let protocol = arcwright_editor::protocol();
    if std::env::var_os("UPDATE_GENERATED").is_some() {
        fs::write(&path, &protocol).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == protocol, "ui/src/protocol.ts is stale: run `make generated`");
}

#[test]
fn a_command_is_called_by_its_name_with_its_arguments_by_theirs() {
    let desk = Desk::new(&[md("## Setup")]);
    let follow_link = Command::named("follow_link").unwrap();
    let answer = follow_link.call(&desk.window, &json!({"text": "setup", "url": "#"})).unwrap();
    assert_eq!(serde_json::from_str::<Value>(&answer).unwrap(), json!({"cell": desk.key(0)}));
    assert!(follow_link.call(&desk.window, &json!({"url": "#"})).unwrap_err().to_string().contains("`text`"));
    assert!(Command::named("open_path").is_none(), "only a `pub fn` is a command");
}
