//! What a lesson takes from outside itself: modules, and perhaps files.

use std::collections::BTreeSet;

use arcwright_lesson::Lesson;
use arcwright_lesson::python::Code;
use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{Expr, InterpolatedStringElement, Stmt};

#[derive(Debug, Default)]
pub struct FilesAndImports {
    /// Each import, at any depth: its module (with the dots of a relative one), and the name taken from it.
    pub imports: BTreeSet<(String, Option<String>)>,
    /// The strings and link targets that could be paths. Only the disk can tell which are.
    pub paths: BTreeSet<String>,
    /// The name that each plain `import` binds, and its module.
    modules: Vec<(String, String)>,
}

impl FilesAndImports {
    pub fn of_lesson(lesson: &Lesson) -> Self {
        let mut named = Self::default();
        for (index, cell) in lesson.cells().iter().enumerate() {
            match (lesson.prose(index), lesson.code(index)) {
                (Some(prose), _) => named.paths.extend(prose.links.iter().filter_map(|link| link.local_path())),
                (_, Some(code)) if !code.statements.is_empty() => code.with_syntax(|syntax| named.visit_body(syntax)),
                _ => named.add_words(cell.source()),
            }
        }
        named
    }

    pub fn of_script(source: &str) -> Self {
        let mut named = Self::default();
        if let Some(code) = Code::read(source) {
            code.with_syntax(|syntax| named.visit_body(syntax));
        }
        named
    }

    fn add_path(&mut self, text: &str) {
        if !text.is_empty() && text.len() < 256 && !text.contains(char::is_control) {
            self.paths.insert(text.into());
        }
    }

    /// In a shell command or another language, only a word with a dot or a slash is taken for a path.
    fn add_words(&mut self, text: &str) {
        let words = text.split(|it: char| it.is_whitespace() || "\"'`()<>=,;|".contains(it));
        words.filter(|word| word.contains(['.', '/'])).for_each(|word| self.add_path(word));
    }
}

impl<'a> Visitor<'a> for FilesAndImports {
    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        match stmt {
            Stmt::Import(import) => {
                for alias in &import.names {
                    self.imports.insert((alias.name.to_string(), None));
                    self.modules
                        .push((alias.asname.as_ref().unwrap_or(&alias.name).to_string(), alias.name.to_string()));
                }
            }
            Stmt::ImportFrom(import) => {
                let module = ".".repeat(import.level as usize) + import.module.as_ref().map_or("", |it| it.as_str());
                self.imports.extend(import.names.iter().map(|it| (module.clone(), Some(it.name.to_string()))));
            }
            Stmt::IpyEscapeCommand(command) => self.add_words(&command.value),
            _ => visitor::walk_stmt(self, stmt),
        }
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        match expr {
            Expr::StringLiteral(string) => self.add_path(string.value.to_str()),
            Expr::IpyEscapeCommand(command) => self.add_words(&command.value),
            Expr::FString(string) => {
                if let Some(InterpolatedStringElement::Literal(start)) = string.value.elements().next() {
                    self.add_path(&format!("{}*", &*start.value));
                }
            }
            Expr::Attribute(attribute) => {
                let owner = attribute.value.as_name_expr().map(|name| name.id.as_str());
                if let Some((_, module)) = self.modules.iter().rfind(|(name, _)| Some(name.as_str()) == owner) {
                    self.imports.insert((module.clone(), Some(attribute.attr.to_string())));
                }
            }
            _ => {}
        }
        visitor::walk_expr(self, expr);
    }
}
