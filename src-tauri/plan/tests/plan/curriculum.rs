use arcwright_plan::curriculum::spec::{self, Refreshed};
use arcwright_plan::curriculum::{Chapter, Curriculum};

const PLAN: &str = r#"# My plan
metadata:
  title: Birds   # working title
  owner: me
  audience:

narrative_arc:
  climax: | # the best bit
    Owls are quiet.

  cliffhanger: 'Bats?'

chapters:
  # about counting
  - number: 3.9
    title: Counting
    mood: {calm: yes}
    aha_moments:
    - one  # keep
    - Two: a colon

  # about owls
  - number: 3.10
    title: "Owls é"
    prerequisites: [3.9]
    visual_hooks: [{type: table, size: big}]

jargon_earning_order:
  - {term: census, introduced: "3.9", note: mine}
# The end
"#;

fn changed(base: &str, change: impl FnOnce(&mut Curriculum)) -> String {
    let mut plan = Curriculum::read(base).unwrap();
    change(&mut plan);
    plan.write(base).unwrap()
}

fn faults(text: &str) -> String {
    Curriculum::read(text).unwrap().checklist().into_iter().flat_map(|it| it.faults).collect::<Vec<_>>().join("\n")
}

#[test]
fn loose_yaml_is_read_as_it_was_meant() {
    let plan = Curriculum::read(PLAN).unwrap();
    assert_eq!(plan.chapters[1].number, "3.10");
    assert_eq!(plan.chapters[0].aha_moments, ["one", "Two: a colon"]);
    assert_eq!(plan.metadata.audience, "");
    let bare = Curriculum::read("chapters: [Sums, Means]\nstyle_rules: Be brief").unwrap();
    assert_eq!((&*bare.chapters[1].number, &*bare.chapters[1].title), ("1.2", "Means"));
    assert_eq!(bare.style_rules, ["Be brief"]);
}

#[test]
fn an_edit_changes_only_its_own_lines() {
    assert_eq!(changed(PLAN, |_| {}), PLAN);
    let edited = changed(PLAN, |plan| {
        plan.metadata.title = "no".into();
        plan.metadata.audience = "Anyone".into();
        plan.narrative_arc.climax = "One\nTwo".into();
        plan.chapters[0].aha_moments[0] = "first".into();
    });
    let expected = PLAN
        .replace("Birds   #", "\"no\"  #")
        .replace("audience:", "audience: \"Anyone\"")
        .replace("| # the best bit\n    Owls are quiet.", "|-  # the best bit\n    One\n    Two")
        .replace("- one", "- \"first\"");
    assert_eq!(edited, expected);
}

#[test]
fn a_moved_chapter_takes_its_comments_and_keys_and_references_follow() {
    let moved = changed(PLAN, |plan| plan.move_chapter(1, Some(0)));
    assert!(moved.contains("chapters:\n  # about owls\n  - number: \"3.9\"\n    title: \"Owls é\""), "{moved}");
    assert!(moved.contains("\n\n  # about counting\n  - number: \"3.10\"\n    title: Counting\n    mood: {calm: yes}"));
    assert!(moved.contains("note: \"mine\"") && moved.ends_with("# The end\n"), "{moved}");
    assert_eq!(Curriculum::read(&moved).unwrap().jargon_earning_order[0].introduced, "3.10");
    assert!(faults(&moved).contains("chapter 3.9: it needs 3.10, which comes later"));
}

#[test]
fn any_text_can_be_written_anywhere_in_any_layout() {
    let texts = ["a: b # c", "\"\"\" \\n |", " led\nby a space", "x\n\n  - y\n# z", "tab\t\u{85}\u{2028}.", "null", ""];
    let layouts = [
        PLAN,
        PLAN.trim_end(),
        "",
        "# only a note",
        "---\n",
        "{\"chapters\": [{\"title\": \"A\"}]}",
        "metadata:\nchapters:\n-\n  title: A\n- B\n-\n",
        "narrative_arc:\n  climax: >\n\n  x: 1\nchapters:\n- title: |\n    A",
    ];
    for (base, text) in layouts.into_iter().flat_map(|base| texts.map(|text| (base, text))) {
        let mut plan = Curriculum::read(base).unwrap();
        plan.metadata.audience = text.into();
        plan.narrative_arc.climax = text.into();
        plan.chapters.push(Chapter::default());
        plan.number_chapters();
        for chapter in &mut plan.chapters {
            chapter.aha_moments.push(text.into());
            chapter.falsifiable_claim.test = text.into();
        }
        plan.move_chapter(plan.chapters.len() - 1, Some(0));
        let written = plan.write(base).unwrap_or_else(|why| panic!("{text:?} in {base:?}: {why}"));
        assert_eq!(Curriculum::read(&written).unwrap().chapters[0].falsifiable_claim.test, text);
    }
}

#[test]
fn a_change_that_would_reach_through_an_alias_is_refused() {
    let base = "metadata:\n  title: &name Birds\n  audience: *name\n";
    let mut plan = Curriculum::read(base).unwrap();
    assert_eq!(plan.metadata.audience, "Birds");
    plan.metadata.title = "Bats".into();
    assert!(plan.write(base).unwrap_err().contains("alias"));
}

#[test]
fn broken_yaml_gets_its_line_and_cause() {
    for (text, line, cause) in [
        ("a: 1\nb: c: d\n", 2, "mapping values"),
        ("a: 1\nb: 2\na: 3\n", 3, "already given on line 1"),
        ("a: 1\nmetadata: words\n", 2, "`title:`"),
        ("a: 1\n---\nb: 2\n", 3, "second YAML document"),
    ] {
        let error = Curriculum::read(text).unwrap_err();
        assert!(error.starts_with(&format!("line {line}: ")) && error.contains(cause), "{error}");
    }
    assert!(Curriculum::read("arcwright_format: 2").unwrap_err().contains("newer"));
}

#[test]
fn the_checklist_knows_depths_claims_and_cycles() {
    let found = faults(
        "chapters:
- {number: 1, depth: deep, aha_moments: [a], prerequisites: [2, 9]}
- {number: 2, depth: Light, aha_moments: [a], prerequisites: 1}
falsifiable_claims: [{chapter: 2, statement: s, test: t}]",
    );
    for fault in
        ["1: 1 aha moment; a deep", "1: no claim", "1: it needs 2, which in turn needs it", "`9`, which is not"]
    {
        assert!(found.contains(fault), "{found}");
    }
    assert!(!found.contains("2: no claim") && !found.contains("2: 1 aha"), "{found}");
}

#[test]
fn a_spec_follows_the_plan_and_keeps_what_the_author_added() {
    let spec_of = |plan: &str| spec::all(plan).unwrap().remove(0);
    let first = spec_of(PLAN).text();
    assert!(first.contains("calm: \"yes\"") && first.contains("term: \"census\""), "{first}");
    let stormy = spec_of(&PLAN.replace("calm", "wild"));
    assert!(matches!(stormy.refresh(&first), Ok(Refreshed::Text(text)) if text == stormy.text()));
    let added = first.replace("  aha_moments:", "  # mine\n  key_queries: [q]\n  aha_moments:");
    let later = spec_of(&PLAN.replace("- one", "- uno"));
    let Refreshed::Text(text) = later.refresh(&added).unwrap() else { panic!("an addition is no conflict") };
    assert!(text.contains("# mine\n  key_queries: [q]") && text.contains("uno"), "{text}");

    let reworded = added.replace("\"one\"", "\"eins\"");
    assert!(matches!(spec_of(PLAN).refresh(&reworded), Ok(Refreshed::Text(text)) if text == reworded));
    assert!(matches!(later.refresh(&reworded), Ok(Refreshed::Contested(..))));
}
