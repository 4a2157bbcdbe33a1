//! A scope, and the names that it declares and binds.

use std::cell::OnceCell;

use ruff_python_ast::statement_visitor::{self, StatementVisitor};
use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{self as ast, Expr, Pattern, Stmt};
use ruff_text_size::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ScopeKind {
    Module,
    Class,
    /// A lambda is one too.
    Function {
        is_async: bool,
    },
    /// Of a list, a set or a dict.
    Comprehension,
    Generator,
}

pub(super) struct Scope<'a> {
    pub kind: ScopeKind,
    pub open_loops: usize,
    pub declared: Declared<'a>,
    function: Option<&'a ast::StmtFunctionDef>,
    // Only `global` and `nonlocal` ask for these two, so most scopes never fill them.
    parameters: OnceCell<FxHashSet<&'a str>>,
    locals: OnceCell<FxHashSet<&'a str>>,
}

impl<'a> Scope<'a> {
    pub fn new(kind: ScopeKind) -> Self {
        Self {
            kind,
            open_loops: 0,
            declared: Declared::default(),
            function: None,
            parameters: OnceCell::new(),
            locals: OnceCell::new(),
        }
    }

    pub fn of_function(function: &'a ast::StmtFunctionDef) -> Self {
        let kind = ScopeKind::Function { is_async: function.is_async };
        Self { declared: declared_in(&function.body), function: Some(function), ..Self::new(kind) }
    }

    pub fn of_class(class: &'a ast::StmtClassDef) -> Self {
        Self { declared: declared_in(&class.body), ..Self::new(ScopeKind::Class) }
    }

    pub fn has_parameter(&self, name: &str) -> bool {
        let Some(function) = self.function else {
            return false;
        };
        let list = || function.parameters.iter().map(|parameter| parameter.name().as_str()).collect();
        self.parameters.get_or_init(list).contains(name)
    }

    /// Whether `nonlocal` in a scope inside this one finds the name here.
    pub fn lends(&self, name: &str) -> bool {
        let Some(function) = self.function else {
            return self.kind == ScopeKind::Class && name == "__class__";
        };
        let is_bound = self.has_parameter(name) || self.locals.get_or_init(|| locals_in(&function.body)).contains(name);
        is_bound && !self.declared.globals.contains_key(name)
    }
}

fn declared_in(body: &[Stmt]) -> Declared<'_> {
    let mut declared = Declared::default();
    declared.visit_body(body);
    declared
}

/// The first statement that declares each name.
#[derive(Default)]
pub(super) struct Declared<'a> {
    pub globals: FxHashMap<&'a str, TextRange>,
    pub nonlocals: FxHashMap<&'a str, TextRange>,
}

impl<'a> StatementVisitor<'a> for Declared<'a> {
    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        match stmt {
            Stmt::Global(ast::StmtGlobal { names, range, .. }) => {
                for name in names {
                    self.globals.entry(name.as_str()).or_insert(*range);
                }
            }
            Stmt::Nonlocal(ast::StmtNonlocal { names, range, .. }) => {
                for name in names {
                    self.nonlocals.entry(name.as_str()).or_insert(*range);
                }
            }
            Stmt::FunctionDef(_) | Stmt::ClassDef(_) => {}
            _ => statement_visitor::walk_stmt(self, stmt),
        }
    }
}

fn locals_in(body: &[Stmt]) -> FxHashSet<&str> {
    let mut locals = Locals::default();
    locals.visit_body(body);
    locals.0
}

#[derive(Default)]
struct Locals<'a>(FxHashSet<&'a str>);

impl<'a> Visitor<'a> for Locals<'a> {
    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        match stmt {
            Stmt::FunctionDef(ast::StmtFunctionDef { name, .. }) | Stmt::ClassDef(ast::StmtClassDef { name, .. }) => {
                self.0.insert(name.as_str());
            }
            _ => visitor::walk_stmt(self, stmt),
        }
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Name(name) if !name.ctx.is_load() => {
                self.0.insert(name.id.as_str());
            }
            _ => visitor::walk_expr(self, expr),
        }
    }

    fn visit_alias(&mut self, alias: &'a ast::Alias) {
        let path = alias.asname.as_ref().unwrap_or(&alias.name);
        self.0.extend(path.as_str().split('.').next());
    }

    fn visit_except_handler(&mut self, handler: &'a ast::ExceptHandler) {
        let ast::ExceptHandler::ExceptHandler(clause) = handler;
        self.0.extend(clause.name.as_deref());
        visitor::walk_except_handler(self, handler);
    }

    fn visit_pattern(&mut self, pattern: &'a Pattern) {
        if let Pattern::MatchAs(ast::PatternMatchAs { name, .. })
        | Pattern::MatchStar(ast::PatternMatchStar { name, .. })
        | Pattern::MatchMapping(ast::PatternMatchMapping { rest: name, .. }) = pattern
        {
            self.0.extend(name.as_deref());
        }
        visitor::walk_pattern(self, pattern);
    }
}
