//! Tries Arcwright's promises on a folder of real notebooks, and changes none of them.
//!
//! `cargo run --release -p arcwright-workspace --example survey -- FOLDER`

use std::path::PathBuf;

use arcwright_export::toolkit::{self, Module};
use arcwright_lesson::restructure::Move;
use arcwright_lesson::{Lesson, Place};
use arcwright_notebook::Notebook;
use arcwright_render::Renderer;

#[derive(Debug, Default)]
struct Tally {
    unreadable: usize,
    format_3: usize,
    same_bytes: usize,
    other_bytes: usize,
    moves_restored: usize,
    moves_not_restored: usize,
    formulas_rendered: usize,
    formulas_failed: usize,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("name a folder")?);
    let mut tally = Tally::default();
    for entry in ignore::Walk::new(folder) {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "ipynb") {
            survey(&std::fs::read(&path)?, &mut tally, &|message| println!("{}: {message}", path.display()));
        }
    }
    println!("{tally:#?}");
    Ok(())
}

fn survey(bytes: &[u8], tally: &mut Tally, report: &dyn Fn(String)) {
    let lesson = match Notebook::read(bytes) {
        Ok(notebook) => Lesson::new(notebook),
        Err(error) => {
            tally.unreadable += 1;
            return report(error.to_string());
        }
    };
    let original = lesson.notebook().to_bytes();
    match (lesson.notebook().was_format_3(), original == bytes) {
        (true, _) => tally.format_3 += 1,
        (_, true) => tally.same_bytes += 1,
        (_, false) => {
            tally.other_bytes += 1;
            report("it is not written back as it was read".into());
        }
    }

    let renderer = Renderer::new(&lesson, &|_| None);
    for cell in 0..lesson.cells().len() {
        let html = renderer.source(cell) + &renderer.outputs(cell);
        tally.formulas_rendered += html.matches("class=\"katex\"").count();
        for failure in html.split("class=\"math-error\"").skip(1) {
            tally.formulas_failed += 1;
            report(format!("cell {}: a formula fails:{}", cell + 1, arcwright_lesson::text::shorten(failure, 120)));
        }
    }
    toolkit::build("", &[Module { name: "", lesson: &lesson, exports: true }]);

    // Each section that is made of whole cells goes before each of the three that precede it, and back.
    for (index, section) in lesson.sections().iter().enumerate().filter(|(_, it)| it.start.offset + it.end.offset == 0)
    {
        let siblings = lesson.sections()[..index].iter().rev().filter(|other| other.parent == section.parent);
        for other in siblings.filter(|other| other.start.offset == 0).take(3) {
            let back = Move::section(&lesson, index, other.start).apply(&lesson).and_then(|there| {
                Move::cells(there.cells, Place::before(section.end.cell)).apply(&lesson.after(there.notebook))
            });
            if back.is_ok_and(|back| back.notebook.to_bytes() == original) {
                tally.moves_restored += 1;
            } else {
                tally.moves_not_restored += 1;
                report(format!("moving cell:{} before cell:{} and back changes it", section.cell + 1, other.cell + 1));
            }
        }
    }
}
