//! Syntax errors that Python finds only once the code has parsed. Ruff knows them, and is told which scopes it is in.

mod context;
mod scope;

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{self as ast, Expr, Stmt};
use ruff_python_parser::semantic_errors::SemanticSyntaxChecker;

use super::SyntaxError;
use context::Context;
use scope::{Scope, ScopeKind};

/// Ruff compares each type parameter with all those before it, so a statement with more is not checked.
const MOST_TYPE_PARAMETERS: usize = 1000;

pub(super) fn first_error(body: &[Stmt], source: &str) -> Option<SyntaxError> {
    let mut walker = Walker { checker: SemanticSyntaxChecker::new(), context: Context::new(source) };
    for stmt in body {
        // IPython compiles each top-level statement by itself, so `from __future__` may follow other code.
        walker.checker = SemanticSyntaxChecker::new();
        walker.visit_stmt(stmt);
    }
    walker.context.first_error.into_inner()
}

struct Walker<'a> {
    checker: SemanticSyntaxChecker,
    context: Context<'a>,
}

impl<'a> Walker<'a> {
    fn within(&mut self, scope: Scope<'a>, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.context.scope, scope);
        self.context.outer_scopes.push(outer);
        visit(self);
        if let Some(outer) = self.context.outer_scopes.pop() {
            self.context.scope = outer;
        }
    }

    /// All but the body runs in the scope around it, and so for a class and a lambda.
    fn visit_function(&mut self, function: &'a ast::StmtFunctionDef) {
        for decorator in &function.decorator_list {
            self.visit_decorator(decorator);
        }
        self.visit_parameters(&function.parameters);
        if let Some(returns) = &function.returns {
            self.visit_annotation(returns);
        }
        self.within(Scope::of_function(function), |walker| walker.visit_body(&function.body));
    }

    fn visit_class(&mut self, class: &'a ast::StmtClassDef) {
        for decorator in &class.decorator_list {
            self.visit_decorator(decorator);
        }
        if let Some(arguments) = &class.arguments {
            self.visit_arguments(arguments);
        }
        self.within(Scope::of_class(class), |walker| walker.visit_body(&class.body));
    }

    fn visit_lambda(&mut self, lambda: &'a ast::ExprLambda) {
        if let Some(parameters) = &lambda.parameters {
            self.visit_parameters(parameters);
        }
        self.within(Scope::new(ScopeKind::Function { is_async: false }), |walker| walker.visit_expr(&lambda.body));
    }

    fn visit_loop(&mut self, body: &'a [Stmt], orelse: &'a [Stmt]) {
        self.context.scope.open_loops += 1;
        self.visit_body(body);
        self.context.scope.open_loops -= 1;
        self.visit_body(orelse);
    }

    /// Only the first iterable is evaluated in the scope around it.
    fn visit_clauses(&mut self, kind: ScopeKind, clauses: &'a [ast::Comprehension], results: &[Option<&'a Expr>]) {
        let Some((first, later)) = clauses.split_first() else {
            return;
        };
        self.visit_expr(&first.iter);
        self.within(Scope::new(kind), |walker| {
            walker.visit_expr(&first.target);
            for condition in &first.ifs {
                walker.visit_expr(condition);
            }
            for clause in later {
                walker.visit_comprehension(clause);
            }
            for result in results.iter().flatten() {
                walker.visit_expr(result);
            }
        });
    }
}

impl<'a> Visitor<'a> for Walker<'a> {
    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        if type_parameter_count(stmt) <= MOST_TYPE_PARAMETERS {
            self.checker.visit_stmt(stmt, &self.context);
        }
        match stmt {
            Stmt::FunctionDef(function) => self.visit_function(function),
            Stmt::ClassDef(class) => self.visit_class(class),
            Stmt::For(ast::StmtFor { target, iter, body, orelse, .. }) => {
                self.visit_expr(iter);
                self.visit_expr(target);
                self.visit_loop(body, orelse);
            }
            Stmt::While(ast::StmtWhile { test, body, orelse, .. }) => {
                self.visit_expr(test);
                self.visit_loop(body, orelse);
            }
            _ => visitor::walk_stmt(self, stmt),
        }
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        self.checker.visit_expr(expr, &self.context);
        match expr {
            Expr::Lambda(lambda) => self.visit_lambda(lambda),
            Expr::ListComp(ast::ExprListComp { elt, generators, .. })
            | Expr::SetComp(ast::ExprSetComp { elt, generators, .. }) => {
                self.visit_clauses(ScopeKind::Comprehension, generators, &[Some(elt)]);
            }
            Expr::DictComp(ast::ExprDictComp { key, value, generators, .. }) => {
                self.visit_clauses(ScopeKind::Comprehension, generators, &[key.as_deref(), Some(value)]);
            }
            Expr::Generator(ast::ExprGenerator { elt, generators, .. }) => {
                self.visit_clauses(ScopeKind::Generator, generators, &[Some(elt)]);
            }
            _ => visitor::walk_expr(self, expr),
        }
    }
}

fn type_parameter_count(stmt: &Stmt) -> usize {
    match stmt {
        Stmt::FunctionDef(ast::StmtFunctionDef { type_params: Some(parameters), .. })
        | Stmt::ClassDef(ast::StmtClassDef { type_params: Some(parameters), .. })
        | Stmt::TypeAlias(ast::StmtTypeAlias { type_params: Some(parameters), .. }) => parameters.len(),
        _ => 0,
    }
}
