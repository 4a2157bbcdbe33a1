use arcwright_yaml::{Kind, Limits, Node, Position, front_matter, parse, parse_within};
use serde::Deserialize;

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Page {
    title: String,
    depth: Option<usize>,
    hidden: bool,
    children: Vec<Page>,
}

fn root(text: &str) -> Node {
    parse(text).unwrap().root
}

fn refusal(text: &str) -> String {
    parse(text).and_then(|document| document.root.read::<Page>()).unwrap_err().to_string()
}

#[test]
fn a_scalar_is_the_text_that_was_written() {
    for written in ["3.10", "1e3", "007", "0x1F", "1_000", "no", "True", ".inf", "2024-01-05", "99999999999999999999"] {
        let page = root(&format!("title: {written}"));
        assert_eq!(page.get("title").unwrap().text(), written);
        assert_eq!(page.read::<Page>().unwrap().title, written);
    }
}

#[test]
fn only_a_bare_null_is_blank() {
    let list = root("- \n- ~\n- null\n- 'null'\n- !!str null\n- ''\n- None");
    let blanks: Vec<bool> = list.items().iter().map(|item| matches!(item.kind, Kind::Blank)).collect();
    assert_eq!(blanks, [true, true, true, false, false, false, false]);
}

#[test]
fn the_type_decides_what_is_a_number_or_a_flag() {
    let page: Page = root("{title: yes, hidden: yes, depth: 02, children: [{depth: , children: }]}").read().unwrap();
    assert_eq!(page, Page { title: "yes".into(), hidden: true, depth: Some(2), children: vec![Page::default()] });
}

#[test]
fn a_node_knows_its_bytes_and_its_line() {
    let text = "# é\r\ntoc:\r\n  - file: é.md  # first\r\n  - [a, b]\r\n\r\nnext: 1\r\n";
    let document = parse(text).unwrap();
    let toc = document.root.get("toc").unwrap();
    let written: Vec<&str> = toc.items().iter().map(|item| &text[item.range.clone()]).collect();
    assert_eq!(written, ["file: é.md", "[a, b]"]);
    assert_eq!(toc.items()[1].position, Position { line: 4, column: 5 });
    assert_eq!(toc.range.end, toc.items()[1].range.end);
    assert_eq!(document.comments, [0, text.find("# first").unwrap()]);
}

#[test]
fn own_keys_win_over_merged_ones_and_earlier_merges_over_later() {
    let list = root("- &a {title: a, depth: 1}\n- &b {depth: 2, hidden: true}\n- {<<: [*a, *b], title: own}");
    let merged = &list.items()[2];
    assert_eq!(merged.get("depth").unwrap().text(), "1");
    assert!(merged.own_entry("depth").is_none());
    let expected = Page { title: "own".into(), depth: Some(1), hidden: true, children: Vec::new() };
    assert_eq!(merged.read(), Ok(expected));
}

#[test]
fn a_refusal_gives_the_place_and_the_cause() {
    for (text, start) in [
        ("title: a\ndepth: b: c", "line 2 column 9: mapping values are not allowed"),
        ("children:\n\t- a", "line 2 column 2: YAML is indented with spaces, not tabs"),
        ("title: a\ntitle: b", "line 2 column 1: the key `title` is already given on line 1"),
        ("title: a\n---\ntitle: b", "line 3 column 1: a second YAML document starts here"),
        ("children: &a [*a]", "line 1 column 15: this alias refers to itself"),
        ("children:\n  - titel: a", "line 2 column 5: unknown field `titel`"),
        ("children:\n  - title: [a]", "line 2 column 12: invalid type: sequence, expected text in quotes"),
        ("title: ~", "line 1 column 8: this value is blank; fill it in or delete it"),
        ("depth: deep", "line 1 column 8: invalid type: string \"deep\""),
    ] {
        assert!(refusal(text).starts_with(start), "{}", refusal(text));
    }
}

#[test]
fn nesting_and_aliases_are_bounded() {
    let nested = |depth: usize| "[".repeat(depth) + &"]".repeat(depth);
    assert!(parse(&nested(64)).is_ok());
    assert!(refusal(&nested(65)).contains("64 levels"));
    assert!(refusal(&nested(100_000)).contains("64 levels"));
    assert!(refusal(&format!("- &a {}\n- [*a]", nested(63))).contains("aliases repeat"));

    let mut doubling = "- &a0 x\n".to_owned();
    for nth in 0..40 {
        doubling += &format!("- &a{} [*a{nth}, *a{nth}]\n", nth + 1);
    }
    assert!(refusal(&doubling).contains("250000 values"));
    assert!(parse_within("[&a long, *a]", Limits::Repeated(5)).is_ok());
    assert!(parse_within("[&a long, *a, *a]", Limits::Repeated(5)).is_err());
}

#[test]
fn front_matter_has_the_positions_of_its_file() {
    let found = front_matter("--- \r\ntitle: A\r\n...\r\n# Text\n---\n").unwrap();
    assert_eq!(found.body, "# Text\n---\n");
    assert_eq!(root(found.yaml).get("title").unwrap().position, Position { line: 2, column: 8 });
    assert!(front_matter("---\nA rule, and no end").is_none());
    assert!(front_matter("Text\n---\na: 1\n---\n").is_none());
}
