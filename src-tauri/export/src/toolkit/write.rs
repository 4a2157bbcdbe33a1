//! Puts the file together.

use arcwright_lesson::needs::Point;
use arcwright_lesson::python::{Import, StatementKind};
use arcwright_lesson::text::{self, TextEdit};

use super::carry::Carried;
use super::naming::Names;
use super::program::Program;
use super::select::Selection;
use super::units::{Source, Unit};

const LINE_WIDTH: usize = 88;

pub(super) fn write(title: &str, program: &Program, selection: &Selection, carried: &Carried, names: &Names) -> String {
    let mut blocks = vec![docstring(title)];
    blocks.extend(imports(program, carried, names));

    let exported = selection.choices.iter().map(|choice| &choice.symbol).filter(|symbol| symbol.exported);
    let rows: String =
        exported.map(|symbol| format!("    \"{}\",  # {}\n", symbol.name, one_line(&symbol.module))).collect();
    blocks.push(if rows.is_empty() { "__all__ = []\n".into() } else { format!("__all__ = [\n{rows}]\n") });

    blocks.join("\n") + &statements(program, carried, names) + "\n\n"
}

pub(super) fn docstring(title: &str) -> String {
    let title = one_line(title).replace('\\', "\\\\").replace('"', "\\\"");
    include_str!("../../templates/toolkit.txt").replace("{title}", &title)
}

/// All that is carried but the imports, lesson by lesson.
pub(super) fn statements(program: &Program, carried: &Carried, names: &Names) -> String {
    let mut file = String::new();
    for module in in_working_order(program, carried) {
        let mut previous: Option<&Unit> = None;
        for &index in carried.units.iter().filter(|&&index| program.units[index].module == module) {
            let (unit, Some(code)) = (&program.units[index], statement(program, index, names)) else { continue };
            if previous.is_none() {
                file += &format!("\n\n# ---- From {} ----\n", one_line(program.modules[module].name));
            }
            file += match previous {
                None => "\n\n",
                Some(previous) if previous.defines.is_some() || unit.defines.is_some() => "\n\n",
                Some(previous) if previous.cell != unit.cell || code.starts_with('#') => "\n",
                Some(_) => "",
            };
            file += &code;
            file.push('\n');
            previous = Some(unit);
        }
    }
    file
}

/// Text that cannot end a comment.
pub(super) fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The order of the course, except that a lesson comes after those it imports from.
fn in_working_order(program: &Program, carried: &Carried) -> Vec<usize> {
    fn visit(module: usize, suppliers: &[Vec<usize>], seen: &mut [bool], order: &mut Vec<usize>) {
        if !std::mem::replace(&mut seen[module], true) {
            suppliers[module].iter().for_each(|&supplier| visit(supplier, suppliers, seen, order));
            order.push(module);
        }
    }
    let count = program.modules.len();
    let mut suppliers = vec![Vec::new(); count];
    for unit in carried.units.iter().map(|&index| &program.units[index]) {
        if let Source::Lesson(supplier) = unit.source {
            suppliers[unit.module].push(supplier);
        }
    }
    let (mut seen, mut order) = (vec![false; count], Vec::new());
    (0..count).for_each(|module| visit(module, &suppliers, &mut seen, &mut order));
    order
}

/// `None` for an import, which is at the top or needs no line at all.
fn statement(program: &Program, index: usize, names: &Names) -> Option<String> {
    let unit = &program.units[index];
    let after = Point { lesson: unit.module, before: index + 1 };
    if unit.kind == StatementKind::Import {
        let (there, end) = program.imported_from(index)?;
        let (alias, original) = (names.at(unit.import()?.name(), after), names.at(there, end));
        return (alias != original).then(|| format!("{alias} = {original}"));
    }
    let imports = unit.imports.iter().filter(|import| !import.is_star()).filter_map(|import| {
        let name = names.at(import.name(), after);
        (name != import.name()).then(|| TextEdit::new(import.range.clone(), clause(import, &name)))
    });
    let is_in_import = |start: usize| unit.imports.iter().any(|import| import.range.contains(&start));
    let mut renames = Vec::new();
    for (nth, name) in unit.names.iter().enumerate() {
        let new = names.of(index, nth);
        if new != name.text && !is_in_import(name.range.start) {
            renames.push(TextEdit::new(name.range.clone(), new));
        }
    }
    Some(edited(unit, imports.chain(renames)))
}

/// The statement with these edits, and without the comments that speak to a tool.
pub(super) fn edited(unit: &Unit, edits: impl Iterator<Item = TextEdit>) -> String {
    let directives = unit.directives.iter().map(|comment| {
        let line = text::line_at(&unit.text, comment.start);
        let code_end = line.start + unit.text[line.start..comment.start].trim_end().len();
        TextEdit::new(
            code_end..if code_end == line.start { unit.text.len().min(line.end + 1) } else { comment.end },
            "",
        )
    });
    text::apply(&unit.text, edits.chain(directives).collect()).replace("\r\n", "\n").trim_matches('\n').into()
}

/// What follows `import`, so that the import binds `name`.
pub(super) fn clause(import: &Import, name: &str) -> String {
    let imported = import.member.as_deref().unwrap_or(&import.module);
    let is_submodule = import.member.is_none() && import.alias.is_none() && imported.contains('.');
    match name {
        _ if is_submodule && name != import.name() => format!("{imported}, {} as {name}", import.name()),
        _ if is_submodule || name == imported => imported.to_owned(),
        _ => format!("{imported} as {name}"),
    }
}

/// The blocks of imports: `__future__`, then each `*`, so that nothing named is hidden by one, then the others.
pub(super) fn imports(program: &Program, carried: &Carried, names: &Names) -> Vec<String> {
    // Each module with what is imported from it; `None` for the plain `import`s.
    let mut lines: Vec<(u8, Option<String>, Vec<String>)> = Vec::new();
    let mut add = |block: u8, from: Option<&str>, clause: String| {
        let same = |line: &&mut (u8, Option<String>, Vec<String>)| {
            line.0 == block && line.1.as_deref() == from && (from.is_some() || line.2.contains(&clause))
        };
        match lines.iter_mut().find(same) {
            Some(line) => line.2.extend((!line.2.contains(&clause)).then_some(clause.clone())),
            None => lines.push((block, from.map(String::from), vec![clause.clone()])),
        }
    };
    let mut contributes: Vec<bool> = program.modules.iter().map(|module| module.exports).collect();
    carried.units.iter().for_each(|&index| contributes[program.units[index].module] = true);
    for (index, unit) in program.units.iter().enumerate().filter(|(_, unit)| !matches!(unit.source, Source::Lesson(_)))
    {
        let Some(import) = unit.import() else { continue };
        let from = import.member.as_ref().map(|_| import.module.as_str());
        if from == Some("__future__") && contributes[unit.module] {
            add(0, from, import.name().into());
        } else if carried.units.contains(&index) {
            let name = names.at(import.name(), Point { lesson: unit.module, before: index + 1 });
            add(if import.is_star() { 1 } else { 2 }, from, clause(import, &name));
        }
    }
    for (builtin, name) in &names.builtins {
        let module = match builtin.as_str() {
            "display" => "IPython.display",
            "get_ipython" => "IPython",
            _ => "builtins",
        };
        add(2, Some(module), if builtin == name { name.clone() } else { format!("{builtin} as {name}") });
    }

    lines.sort_by_key(|(block, from, _)| (*block, from.is_some()));
    let write_line = |(_, from, clauses): &(u8, Option<String>, Vec<String>)| {
        let start = from.as_ref().map_or("import ".into(), |module| format!("from {module} import "));
        match format!("{start}{}\n", clauses.join(", ")) {
            line if line.len() <= LINE_WIDTH || clauses.len() == 1 => line,
            _ => format!("{start}(\n    {},\n)\n", clauses.join(",\n    ")),
        }
    };
    lines.chunk_by(|a, b| a.0 == b.0).map(|block| block.iter().map(write_line).collect()).collect()
}
