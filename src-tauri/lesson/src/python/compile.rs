//! Syntax errors that Python finds only once the code has parsed.

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{self as ast, Expr, Stmt};
use ruff_text_size::Ranged;
use rustc_hash::FxHashSet;

use super::SyntaxError;

pub(super) fn first_error(body: &[Stmt]) -> Option<SyntaxError> {
    let mut finder = Finder::default();
    finder.visit_body(body);
    finder.error
}

#[derive(Default)]
struct Finder {
    error: Option<SyntaxError>,
    around: Around,
}

#[derive(Clone, Copy, Default)]
struct Around {
    in_function: bool,
    in_loop: bool,
}

impl Finder {
    fn report(&mut self, at: &impl Ranged, message: impl Into<String>) {
        self.error.get_or_insert_with(|| SyntaxError { offset: at.start().into(), message: message.into() });
    }

    fn within(&mut self, around: Around, visit: impl FnOnce(&mut Self)) {
        let before = std::mem::replace(&mut self.around, around);
        visit(self);
        self.around = before;
    }

    fn repeated(&mut self, head: &Expr, body: &[Stmt], orelse: &[Stmt]) {
        self.visit_expr(head);
        self.within(Around { in_loop: true, ..self.around }, |finder| finder.visit_body(body));
        self.visit_body(orelse);
    }

    fn distinct<'a>(&mut self, what: &str, mut names: impl Iterator<Item = &'a ast::Identifier>) {
        let mut seen = FxHashSet::default();
        if let Some(name) = names.find(|name| !seen.insert(name.as_str())) {
            self.report(name, format!("the {what} `{name}` is there twice"));
        }
    }
}

const FUNCTION: Around = Around { in_function: true, in_loop: false };

impl<'a> Visitor<'a> for Finder {
    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        match stmt {
            Stmt::FunctionDef(_) => self.within(FUNCTION, |finder| visitor::walk_stmt(finder, stmt)),
            Stmt::ClassDef(_) => self.within(Around::default(), |finder| visitor::walk_stmt(finder, stmt)),
            Stmt::For(it) => self.repeated(&it.iter, &it.body, &it.orelse),
            Stmt::While(it) => self.repeated(&it.test, &it.body, &it.orelse),
            Stmt::Return(_) if !self.around.in_function => self.report(stmt, "`return` is outside a function"),
            Stmt::Break(_) if !self.around.in_loop => self.report(stmt, "`break` is outside a loop"),
            Stmt::Continue(_) if !self.around.in_loop => self.report(stmt, "`continue` is outside a loop"),
            _ => visitor::walk_stmt(self, stmt),
        }
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Lambda(_) => self.within(FUNCTION, |finder| visitor::walk_expr(finder, expr)),
            Expr::Yield(_) | Expr::YieldFrom(_) if !self.around.in_function => {
                self.report(expr, "`yield` is outside a function");
            }
            _ => visitor::walk_expr(self, expr),
        }
    }

    fn visit_parameters(&mut self, parameters: &'a ast::Parameters) {
        self.distinct("parameter", parameters.iter().map(|parameter| parameter.name()));
        visitor::walk_parameters(self, parameters);
    }

    fn visit_arguments(&mut self, arguments: &'a ast::Arguments) {
        self.distinct("keyword argument", arguments.keywords.iter().filter_map(|keyword| keyword.arg.as_ref()));
        visitor::walk_arguments(self, arguments);
    }
}
