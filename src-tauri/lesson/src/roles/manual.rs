//! The manual's page of marks, written from the table.

use super::convention::{Convention, Edges, Mark, Meaning, Scope};
use super::conventions::Conventions;
use crate::text;

/// The text of `docs/marks.md`.
pub fn manual() -> String {
    let rows = Conventions::built_in().rows();
    let mut meanings: Vec<Meaning> = Vec::new();
    for row in rows {
        if !meanings.contains(&row.meaning) {
            meanings.push(row.meaning);
        }
    }
    let mut tables = String::new();
    let mut last_chapter = "";
    for meaning in meanings {
        let chapter = chapter(meaning);
        if chapter != last_chapter {
            tables += &format!("\n## {chapter}\n\n| To mark | Write |\n|---|---|\n");
            last_chapter = chapter;
        }
        let marks: Vec<String> = rows.iter().filter(|row| row.meaning == meaning).map(entry).collect();
        tables += &format!("| {} | {} |\n", effect(meaning), marks.join("<br>").replace('|', "\\|"));
    }
    text::fill(include_str!("../../templates/marks.md"), &[("tables", tables.trim())]) + "\n"
}

fn chapter(meaning: Meaning) -> &'static str {
    use Meaning::*;
    match meaning {
        Blank | Solution | Answer | WithheldAnswer | Test | HiddenTest => "Exercises",
        TeacherOnly | Prompt | GraderSettings | ForStudents => "What else students get",
        Raises | WrongResult | DesignedFailure | MayRaise | Skipped => "Running",
        Exported => "The toolkit",
        RemovedCell | RemovedInput | RemovedOutput => "The exported page",
        FoldedCell | FoldedInput | FoldedUnderTitle | FoldedOutput => "The exported page",
        Helper | Optional | EndOfOptional | Engagement | ConceptMap => "The lesson's structure",
    }
}

fn effect(meaning: Meaning) -> &'static str {
    use Meaning::*;
    match meaning {
        Blank => "**A stub**, which the reader fills in",
        Solution => "**The solution** of the stub above. Students get its tests",
        Answer => "**An answer in place.** Students get a stub instead",
        WithheldAnswer => "**An answer that leaves nothing** for students",
        Test => "**A test.** Exported code takes nothing from such a cell",
        HiddenTest => "**A hidden test**, which students do not get",
        TeacherOnly => "Something that only the teacher gets",
        Prompt => "A prompt. Students get what is between the marks",
        GraderSettings => "A grader's settings. Neither students nor the page get the cells with these marks",
        ForStudents => "A cell that students get unread, whatever it looks like",
        Raises => "A cell that must raise",
        WrongResult => "A cell that must give a wrong result",
        DesignedFailure => "Either, with a comment such as `# → KeyError` or a saved error to say which",
        MayRaise => "A cell that may raise",
        Skipped => "A cell that is not run, checked or exported as code",
        Exported => "Code to export",
        RemovedCell => "A cell to leave out",
        RemovedInput => "Input to leave out",
        RemovedOutput => "Output to leave out",
        FoldedCell => "A cell to fold",
        FoldedInput => "Input to fold",
        FoldedUnderTitle => "Code to fold under its first comment",
        FoldedOutput => "Output to fold",
        Helper => "A helper, for which no scaffold is suggested",
        Optional => "Optional depth, which is folded and feeds no toolkit",
        EndOfOptional => "Its end, if that is not the end of its section",
        Engagement => "A map, video, widget or figure",
        ConceptMap => "The concept map",
    }
}

fn entry(row: &Convention) -> String {
    match &row.origin {
        Some(tool) => format!("{} ({tool})", written(&row.mark)),
        None => written(&row.mark),
    }
}

fn written(mark: &Mark) -> String {
    match mark {
        Mark::Tag(name) => format!("The tag `{name}`"),
        Mark::Metadata(path, value) => format!("`{}: {value}` in the metadata", path.join(".")),
        Mark::Id(id) => format!("The id `{id}`"),
        Mark::IdPrefix(prefix) => format!("An id that starts with `{prefix}`"),
        Mark::Directive(name, Some(value)) => format!("`#| {name}: {value}`"),
        Mark::Directive(name, None) => format!("`#| {name}`"),
        Mark::Text(scope, pattern) => in_scope(*scope, &pattern.example),
        Mark::TextOfTest(scope, pattern) => format!("{}, in a block of tests", in_scope(*scope, &pattern.example)),
        Mark::Note(text) => format!("`#{text}` on or above a statement, or at the top for the whole cell"),
        Mark::Comment(pattern) => format!("`{}`, or the like", pattern.example),
        Mark::Opener(pattern) => format!("`{}` above it, with any decoration or none", pattern.example),
        Mark::LineEnd(words) => format!("`# {words}` at the end of a line"),
        Mark::Region(edges) => format!("{} in a cell", between(edges)),
        Mark::Block(edges) => format!("{} as raw cells", between(edges)),
        Mark::Heading(text) => format!("`{text}` in a heading"),
    }
}

fn in_scope(scope: Scope, example: &str) -> String {
    let example = example.replace('\n', "` `");
    match scope {
        Scope::FirstLine | Scope::FirstComment => format!("`{example}` as the first line"),
        Scope::Settings => format!("`{example}` as the first line of a raw cell"),
        Scope::LeadingComment => format!("`{example}` among the first comments"),
        Scope::Code => format!("`{example}`"),
    }
}

fn between(edges: &Edges) -> String {
    format!("`# {}` … `# {}`", edges.begins[0], edges.ends[0])
}
