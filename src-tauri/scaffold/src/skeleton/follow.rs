//! Keeps a table and its cells in step while the author drags and types.

use arcwright_lesson::needs::Timeline;
use arcwright_lesson::scaffolds::skeleton::Skeleton;
use arcwright_lesson::scaffolds::{self, Role};
use arcwright_lesson::{Lesson, regex};
use arcwright_notebook::{CellKind, Notebook};

use super::edit::{renamed, retext};
use super::{SkeletonSpec, text};

/// After a move or a spell of typing: `after`, with each generated table and its cells in step again.
pub fn follow(before: &Lesson, after: Notebook) -> Notebook {
    if !before.cells().iter().any(|cell| scaffolds::role(cell) == Some(Role::Table)) {
        return after;
    }
    let mut lesson = before.after(after);
    for old in before.scaffolds().skeletons.iter().filter(|it| it.id(before).is_some()) {
        let id = old.id(before).unwrap_or_default();
        let Some(now) = lesson.scaffolds().skeletons.iter().find(|it| it.id(&lesson) == Some(id)) else { continue };
        let Some(table) = now.table else { continue };
        let mut notebook = lesson.notebook().clone();
        if let Some((was, name)) = renaming(before, old, &lesson, now, id) {
            for cell in &mut notebook.cells[table..] {
                *cell = match cell.kind() {
                    CellKind::Code => retext(cell, &renamed(cell.source(), &was, &name)),
                    _ if scaffolds::role(cell) == Some(Role::Table) => {
                        retext(cell, &cell.source().replace(&format!("`{was}`"), &format!("`{name}`")))
                    }
                    _ => continue,
                };
            }
            lesson = lesson.after(notebook.clone());
        }
        let Some(now) = lesson.scaffolds().skeletons.iter().find(|it| it.table == Some(table)) else { continue };
        let (mut spec, old_spec) = (SkeletonSpec::read(&lesson, now), SkeletonSpec::read(before, old));
        if old.disorder().is_none() && old.rows.iter().map(|it| &it.name).eq(now.rows.iter().map(|it| &it.name)) {
            spec.components.sort_by_key(|row| {
                now.rows.iter().find(|it| it.name == row.name).and_then(|it| it.real).unwrap_or(usize::MAX)
            });
        }
        // While a cell is half typed it may define nothing, and the table is then better left as it is.
        let is_whole = now.rows.iter().all(|row| row.stub.is_some());
        if is_whole && text::table(&spec) != text::table(&old_spec) {
            notebook.cells[table] = spec.with_table(&lesson, Some(table), &notebook.cells[table]);
            lesson = lesson.after(notebook);
        }
    }
    lesson.notebook().clone()
}

/// One component that has a new name in the table, in the stubs, or in its fill-in.
fn renaming(before: &Lesson, old: &Skeleton, after: &Lesson, now: &Skeleton, id: &str) -> Option<(String, String)> {
    let in_table = |skeleton: &Skeleton| skeleton.rows.iter().map(|row| row.name.clone()).collect::<Vec<_>>();
    let in_cells = |lesson: &Lesson, role| {
        let own = lesson.all_code().filter(|(cell, _)| {
            scaffolds::note(&lesson.cells()[*cell], "scaffold") == Some(id)
                && scaffolds::role(&lesson.cells()[*cell]) == Some(role)
        });
        own.flat_map(|(_, code)| code.definitions().map(|it| it.name.clone())).collect::<Vec<_>>()
    };
    let lists = [
        (in_table(old), in_table(now)),
        (in_cells(before, Role::Stubs), in_cells(after, Role::Stubs)),
        (in_cells(before, Role::FillIn), in_cells(after, Role::FillIn)),
    ];
    lists.into_iter().find_map(|(was, is)| {
        let only = |these: &[String], those: &[String]| {
            Some(these.iter().filter(|it| !those.contains(it)).cloned().collect::<Vec<_>>())
                .filter(|it| it.len() == 1)?
                .pop()
        };
        let is_free = |name: &String| regex!(r"^[^\W\d]\w*$").is_match(name) && !Timeline::of(before).binds(name);
        only(&was, &is).filter(|name| in_table(old).contains(name)).zip(only(&is, &was).filter(is_free))
    })
}
