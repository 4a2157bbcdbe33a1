//! Every convention that Arcwright reads. To add one, add a row and run `make generated`: that lists it in the manual,
//! and has the tests try it on every feature.

use serde_json::Value;

use super::convention::{Convention, Edges, Mark, Meaning, Pattern, Scope, owned};
use crate::marks;

const OURS: &str = "Arcwright";

const BLANK: &str = r"(?ix)
    (?: ^ | [[:punct:]←→─═—–] | (?-u:\b) (?: to-?do | begin | start | end | (?:start|end)\ of | write | put | add
        | insert | enter | type | place | provide | implement | complete | replace\ .*with ) ) [\ \t]*
    your\ (?:own\ )? (?: code | answer | solution | implementation | turn ) s? [\ \t]*
    (?: $ | [^a-z0-9\ \t'’] | (?: here | below | goes | go | starts? | begins? | ends? | for | to | in\ th(?:is|e)
        | (?:should|will|must)\ go | after | between ) (?-u:\b) )
    | fill\ in\ your\  | (?-i: YOUR[\ _](?:CODE|ANSWER|SOLUTION)[\ _](?:HERE|BELOW) )";
const SOLUTION: &str = r"^[\s#=>*─═-]*(?:SOLUTION\b|(?:@title\s+)?[Ss]olution\W*$|to_remove\b)";
const TO_REMOVE: &str = r"(?i)^\s*(?:@title\s(?:.*\s)?)?to_remove(?:\b|_)";
const TITLED_SOLUTION: &str = r"(?i)^\s*@title\s*solution\s*(?:$|\{)";
const TITLE_EXAMPLE: &str = r#"#@title Solution { display-mode: "code" }"#;
const HIDDEN_TEST: &str = r"(?i)^[\W_]*hidden[\W_]+tests?[\W_]*$";
const HIDDEN_OR_IGNORED: &str = r"^[\W_]*(?:(?:HIDDEN|IGNORE)[\W_]*|(?i:hidden|ignore)[\W_]*##)$";
const IGNORED: &str = r"(?i)^\s*##\s*ignore\s*##\s*$";
const SAYS_HIDDEN: &str = r"(?i)(?:^|[\W_])hidden(?:$|[\W_])|^[\W_]*ignore[\W_]*$";
const SET_HIDDEN: &str = r#"(?mi)^\W*hidden["']?\s*:\s*["']?(?:true|yes|on)\b"#;
const HIDDEN_CONFIG: &str = "\"\"\" # BEGIN TEST CONFIG\nhidden: true\n\"\"\" # END TEST CONFIG";
const ASSIGNMENT_CONFIG: &str = r"^\s*#\s*ASSIGNMENT CONFIG\s*$";
const DESIGNED_FAILURE: &str = r"(?i-u)#\s*(?:scaffold: *)?designed failure";
const FORM: &str = r#"^\s*@title.*display-mode: *["']form"#;

#[rustfmt::skip]
pub(super) fn built_in() -> Vec<Convention> {
    use Meaning::*;
    use Scope::*;
    let solution_ends = ["END SOLUTION", "END SOLUTION NO PROMPT"];
    let solution_begins = ["BEGIN SOLUTION", "BEGIN SOLUTION NO PROMPT"];
    vec![
        row(Blank, OURS, Mark::Comment(Pattern::new("# YOUR CODE HERE", &["your"], BLANK))),

        row(Solution, OURS, Mark::Opener(Pattern::new("# --- SOLUTION ---", &["solution", "to_remove"], SOLUTION))),
        row(Solution, OURS, tag(marks::SOLUTION_TAG)),
        row(Answer, "nbgrader, Otter", Mark::Region(edges(&["BEGIN SOLUTION"], &solution_ends))),
        row(Answer, "nbgrader", metadata(&["nbgrader", "solution"], true)),
        row(Answer, "Otter", Mark::LineEnd("SOLUTION".into())),
        row(Answer, "Otter", Mark::Block(edges(&solution_begins, &solution_ends))),
        row(WithheldAnswer, "Otter", Mark::Region(edges(&["BEGIN SOLUTION NO PROMPT"], &solution_ends))),
        row(WithheldAnswer, "Otter", Mark::LineEnd("SOLUTION NO PROMPT".into())),
        row(WithheldAnswer, "Neuromatch", text(LeadingComment, "# to_remove solution", &["to_remove"], TO_REMOVE)),
        row(WithheldAnswer, "Neuromatch, Colab", text(LeadingComment, TITLE_EXAMPLE, &["@title"], TITLED_SOLUTION)),

        row(Test, "nbgrader", metadata(&["nbgrader", "grade"], true)),
        row(Test, "Otter", Mark::Block(in_capitals("BEGIN TESTS", "END TESTS"))),
        row(Test, OURS, metadata(&["arcwright", "role"], "verification")),
        row(Test, OURS, metadata(&["arcwright", "role"], "rerun")),
        row(HiddenTest, OURS, tag("hidden-tests")),
        row(HiddenTest, OURS, tag("hidden-test")),
        row(HiddenTest, "nbgrader", Mark::Region(edges(&["BEGIN HIDDEN TESTS"], &["END HIDDEN TESTS"]))),
        row(HiddenTest, "Otter", text(FirstComment, "# HIDDEN TEST", &["hidden"], HIDDEN_TEST)),
        row(HiddenTest, "Otter", text(Code, HIDDEN_CONFIG, &["test config"], SET_HIDDEN)),
        row(HiddenTest, "Otter", text_of_test(FirstComment, "# Edge case (hidden)", &["hidden", "ignore"], SAYS_HIDDEN)),
        row(HiddenTest, "Otter", text_of_test(Code, "# hidden: true", &["hidden"], SET_HIDDEN)),

        row(TeacherOnly, OURS, tag("plan-note")),
        row(TeacherOnly, "nbgrader", Mark::Region(edges(&["BEGIN MARK SCHEME"], &["END MARK SCHEME"]))),
        row(TeacherOnly, "Otter", Mark::Region(edges(&["BEGIN TEST CONFIG"], &["END TEST CONFIG"]))),
        row(TeacherOnly, "Otter", Mark::LineEnd("SEED".into())),
        row(TeacherOnly, "Otter", text(FirstComment, "# HIDDEN", &["hidden", "ignore"], HIDDEN_OR_IGNORED)),
        row(TeacherOnly, "Otter", text(FirstLine, "## Ignore ##", &["ignore"], IGNORED)),
        row(Prompt, "Otter", Mark::Region(in_capitals("BEGIN PROMPT", "END PROMPT"))),
        row(Prompt, "Otter", Mark::Block(in_capitals("BEGIN PROMPT", "END PROMPT"))),
        row(GraderSettings, "Otter", Mark::Block(in_capitals("BEGIN QUESTION", "END QUESTION"))),
        row(GraderSettings, "Otter", text(Settings, "# ASSIGNMENT CONFIG", &["assignment config"], ASSIGNMENT_CONFIG)),
        row(ForStudents, OURS, tag(marks::KEEP_TAG)),

        row(Raises, "Jupyter", tag(marks::RAISES_TAG)),
        row(WrongResult, OURS, tag(marks::WRONG_TAG)),
        row(DesignedFailure, OURS, text(Code, "# Designed failure", &["failure"], DESIGNED_FAILURE)),
        row(MayRaise, "Quarto", directive("error", "true")),
        row(Skipped, "Jupyter", tag(marks::SKIP_TAG)),
        row(Skipped, "Quarto, nbdev", directive("eval", "false")),

        row(Exported, OURS, tag(marks::EXPORT_TAG)),
        row(Exported, "nbdev", bare_directive("export")),
        row(Exported, "nbdev", bare_directive("exports")),
        row(Exported, "nbdev", bare_directive("exporti")),
        row(Exported, "D2L", Mark::Note("@save".into())),

        row(RemovedCell, "Jupyter Book", tag("remove-cell")),
        row(RemovedCell, "Jupyter Book", tag("remove_cell")),
        row(RemovedCell, "nbdev", bare_directive("hide")),
        row(RemovedCell, "Quarto, nbdev", directive("include", "false")),
        row(RemovedInput, "Jupyter Book", tag("remove-input")),
        row(RemovedInput, "Jupyter Book", tag("remove_input")),
        row(RemovedInput, "Quarto, nbdev", directive("echo", "false")),
        row(RemovedOutput, "Jupyter Book", tag("remove-output")),
        row(RemovedOutput, "Jupyter Book", tag("remove_output")),
        row(RemovedOutput, "Quarto, nbdev", directive("output", "false")),
        row(FoldedCell, "Jupyter Book", tag("hide-cell")),
        row(FoldedCell, "Jupyter Book", tag("hide_cell")),
        row(FoldedInput, "Jupyter Book", tag("hide-input")),
        row(FoldedInput, "Jupyter Book", tag("hide_input")),
        row(FoldedInput, "Quarto, nbdev", directive("code-fold", "true")),
        row(FoldedUnderTitle, "Jupyter", metadata(&["jupyter", "source_hidden"], true)),
        row(FoldedUnderTitle, "Colab", metadata(&["cellView"], "form")),
        row(FoldedUnderTitle, "Colab", text(FirstComment, "#@title Set-up { display-mode: \"form\" }", &["@title"], FORM)),
        row(FoldedOutput, "Jupyter Book", tag("hide-output")),
        row(FoldedOutput, "Jupyter Book", tag("hide_output")),
        row(FoldedOutput, "Jupyter", metadata(&["jupyter", "outputs_hidden"], true)),

        row(Helper, "Colab", text(Code, "#@title Plotting", &["@title"], "@title")),
        row(Helper, "Colab", text(Code, "#@markdown Run this cell", &["@markdown"], "@markdown")),
        row(Optional, OURS, Mark::Heading(marks::OPTIONAL_START.into())),
        row(EndOfOptional, OURS, Mark::Heading(marks::OPTIONAL_END.into())),
        row(Engagement, OURS, Mark::IdPrefix("engagement-".into())),
        row(ConceptMap, OURS, Mark::Id("engagement-concept-map".into())),
    ]
}

fn row(meaning: Meaning, origin: &str, mark: Mark) -> Convention {
    Convention { meaning, mark, origin: (origin != OURS).then(|| origin.into()) }
}

fn tag(name: &str) -> Mark {
    Mark::Tag(name.into())
}

fn metadata(path: &[&str], value: impl Into<Value>) -> Mark {
    Mark::Metadata(owned(path), value.into())
}

fn directive(name: &str, value: &str) -> Mark {
    Mark::Directive(name.into(), Some(value.into()))
}

fn bare_directive(name: &str) -> Mark {
    Mark::Directive(name.into(), None)
}

fn text(scope: Scope, example: &str, cues: &[&str], expression: &str) -> Mark {
    Mark::Text(scope, Pattern::new(example, cues, expression))
}

fn text_of_test(scope: Scope, example: &str, cues: &[&str], expression: &str) -> Mark {
    Mark::TextOfTest(scope, Pattern::new(example, cues, expression))
}

fn edges(begins: &[&str], ends: &[&str]) -> Edges {
    Edges { begins: owned(begins), ends: owned(ends), needs_capitals: false }
}

fn in_capitals(begin: &str, end: &str) -> Edges {
    Edges { needs_capitals: true, ..edges(&[begin], &[end]) }
}
