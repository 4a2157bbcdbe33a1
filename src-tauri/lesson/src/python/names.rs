//! Python's scoping rules, applied to one top-level statement to find the global names in it.

use std::ops::Range;

use ruff_python_ast::name::Name as Identifier;
use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{self as ast, Expr, ExprContext, Stmt};
use ruff_text_size::{Ranged, TextRange};
use rustc_hash::FxHashSet;

/// One occurrence of a global name.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Identifier,
    pub range: Range<usize>,
    pub act: Act,
    /// It is in a function's body, and so happens when that is called.
    pub is_deferred: bool,
    /// Calling the definition may well not reach it: it is in a branch, an inner function, or a method.
    pub is_conditional: bool,
    /// Like `f` in `f(x)`.
    pub is_called: bool,
    /// A `try` around it catches `NameError`.
    pub is_guarded: bool,
}

impl Name {
    /// A plain binding that is written nowhere.
    pub fn binding(text: &str) -> Self {
        let (is_deferred, is_conditional, is_called, is_guarded) = Default::default();
        Self {
            text: Identifier::new(text),
            range: 0..0,
            act: Act::Bind,
            is_deferred,
            is_conditional,
            is_called,
            is_guarded,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Act {
    Use,
    /// A use in a type annotation.
    Annotate,
    /// A name that is only written down: in a quoted annotation, or after `global`.
    Quote,
    Bind,
    /// The name after `except … as` or `del`.
    Unbind,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Import {
    /// With its leading dots, if it is relative.
    pub module: String,
    /// The `b` of `from a import b`, which may be `*`.
    pub member: Option<String>,
    pub alias: Option<String>,
    pub range: Range<usize>,
}

impl Import {
    pub fn is_star(&self) -> bool {
        self.member.as_deref() == Some("*")
    }

    /// The name that it binds.
    pub fn name(&self) -> &str {
        let root = self.module.split('.').next().unwrap_or_default();
        self.alias.as_deref().or(self.member.as_deref()).unwrap_or(root)
    }

    /// What that name stands for: `numpy`, `os`, `functools.cache`.
    pub fn qualified(&self) -> String {
        match (&self.member, &self.alias) {
            (Some(member), _) => format!("{}.{member}", self.module),
            (None, Some(_)) => self.module.clone(),
            (None, None) => self.name().to_owned(),
        }
    }
}

#[derive(Default)]
pub(super) struct Found {
    pub names: Vec<Name>,
    pub imports: Vec<Import>,
    pub has_magic: bool,
    pub defines_unknown_names: bool,
}

pub(super) fn of(stmt: &Stmt, text: &str) -> Found {
    let mut finder = Finder { text, found: Found::default(), scopes: Vec::new(), context: Context::default() };
    finder.visit_stmt(stmt);
    finder.found
}

struct Finder<'a> {
    text: &'a str,
    found: Found,
    /// Empty at the top level.
    scopes: Vec<Scope>,
    context: Context,
}

#[derive(Clone, Copy, Default)]
struct Context {
    is_deferred: bool,
    is_conditional: bool,
    is_guarded: bool,
    in_annotation: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Function,
    Class,
    /// A comprehension, or the type parameters of a definition.
    Inline,
}

struct Scope {
    kind: Kind,
    locals: FxHashSet<Identifier>,
    globals: FxHashSet<Identifier>,
    /// A name is local if it is bound anywhere in the scope, so uses wait for its end.
    waiting: Vec<Name>,
}

impl Finder<'_> {
    fn name(&self, text: &Identifier, range: TextRange, act: Act) -> Name {
        let Context { is_deferred, is_conditional, is_guarded, .. } = self.context;
        Name { text: text.clone(), range: range.into(), act, is_deferred, is_conditional, is_called: false, is_guarded }
    }

    fn refer(&mut self, name: Name) {
        match self.scopes.last_mut() {
            Some(scope) if scope.globals.contains(&name.text) => self.found.names.push(name),
            Some(scope) if scope.kind == Kind::Class && scope.locals.contains(&name.text) => {}
            Some(scope) => scope.waiting.push(name),
            None => self.found.names.push(name),
        }
    }

    /// Binds in the innermost of the first `depth` scopes. Returns whether the name is global.
    fn bind_at(&mut self, depth: usize, name: Name) -> bool {
        match self.scopes[..depth].last_mut().filter(|scope| !scope.globals.contains(&name.text)) {
            Some(scope) => {
                scope.locals.insert(name.text);
                false
            }
            None => {
                self.found.names.push(name);
                true
            }
        }
    }

    fn bind(&mut self, name: &ast::Identifier) {
        self.bind_at(self.scopes.len(), self.name(&name.id, name.range, Act::Bind));
    }

    /// The depth of the scope that `:=` and a generic definition bind in.
    fn outside_inline_scopes(&self) -> usize {
        self.scopes.iter().rposition(|scope| scope.kind != Kind::Inline).map_or(0, |index| index + 1)
    }

    fn in_scope(&mut self, kind: Kind, visit: impl FnOnce(&mut Self)) {
        let (locals, globals, waiting) = Default::default();
        self.scopes.push(Scope { kind, locals, globals, waiting });
        visit(self);
        let Some(scope) = self.scopes.pop() else { return };
        let is_own = |name: &Name| match kind {
            // What a class binds is invisible from the scopes inside it.
            Kind::Class => ["__class__", "__module__", "__qualname__"].contains(&name.text.as_str()),
            _ => scope.locals.contains(&name.text),
        };
        let outer = self.scopes.last_mut().map_or(&mut self.found.names, |outer| &mut outer.waiting);
        outer.extend(scope.waiting.iter().filter(|name| !is_own(name)).cloned());
    }

    fn with(&mut self, change: impl FnOnce(&mut Context), visit: impl FnOnce(&mut Self)) {
        let before = self.context;
        change(&mut self.context);
        visit(self);
        self.context = before;
    }

    fn maybe(&mut self, visit: impl FnOnce(&mut Self)) {
        self.with(|context| context.is_conditional = true, visit);
    }

    fn function(&mut self, parameters: Option<&ast::Parameters>, runs_on_call: bool, body: impl FnOnce(&mut Self)) {
        let enter = |context: &mut Context| {
            let is_conditional = context.is_conditional || context.is_deferred || !runs_on_call;
            *context = Context { is_deferred: true, is_conditional, ..Context::default() };
        };
        self.with(enter, |finder| {
            finder.in_scope(Kind::Function, |finder| {
                parameters.into_iter().flatten().for_each(|parameter| finder.bind(parameter.name()));
                body(finder);
            });
        });
    }

    fn generic(&mut self, parameters: Option<&ast::TypeParams>, visit: impl FnOnce(&mut Self)) {
        let Some(parameters) = parameters else { return visit(self) };
        self.in_scope(Kind::Inline, |finder| {
            parameters.iter().for_each(|parameter| finder.bind(parameter.name()));
            finder.visit_type_params(parameters);
            visit(finder);
        });
    }

    fn comprehension(&mut self, generators: &[ast::Comprehension], results: &[Option<&Expr>]) {
        // The first iterable is evaluated outside.
        generators.iter().take(1).for_each(|first| self.visit_expr(&first.iter));
        self.in_scope(Kind::Inline, |finder| {
            for (index, generator) in generators.iter().enumerate() {
                if index > 0 {
                    finder.visit_expr(&generator.iter);
                }
                finder.visit_expr(&generator.target);
                generator.ifs.iter().for_each(|condition| finder.visit_expr(condition));
            }
            results.iter().flatten().for_each(|result| finder.visit_expr(result));
        });
    }

    fn import(&mut self, module: String, member: Option<&ast::Identifier>, alias: &ast::Alias) {
        let (member, range) = (member.map(|name| name.to_string()), alias.range.into());
        let import = Import { module, member, alias: alias.asname.as_ref().map(|name| name.to_string()), range };
        let range = alias.asname.as_ref().map_or(alias.name.range, |name| name.range);
        self.found.defines_unknown_names |= import.is_star();
        let name = self.name(&Identifier::new(import.name()), range, Act::Bind);
        if import.is_star() || (self.bind_at(self.scopes.len(), name) && !self.context.is_deferred) {
            self.found.imports.push(import);
        }
    }

    fn attempt(&mut self, attempt: &ast::StmtTry) {
        let catches_name_errors = attempt.handlers.iter().any(|ast::ExceptHandler::ExceptHandler(handler)| {
            let caught = handler.type_.as_ref().and_then(|caught| self.text.get(Range::<usize>::from(caught.range())));
            caught.is_none_or(|caught| caught.contains("NameError") || ["Exception", "BaseException"].contains(&caught))
        });
        self.with(|context| context.is_guarded |= catches_name_errors, |finder| finder.visit_body(&attempt.body));
        self.maybe(|finder| {
            for ast::ExceptHandler::ExceptHandler(handler) in &attempt.handlers {
                handler.type_.iter().for_each(|caught| finder.visit_expr(caught));
                handler.name.iter().for_each(|name| finder.bind(name));
                finder.visit_body(&handler.body);
                if let Some(name) = &handler.name {
                    finder.bind_at(finder.scopes.len(), finder.name(&name.id, name.range, Act::Unbind));
                }
            }
            finder.visit_body(&attempt.orelse);
        });
        self.visit_body(&attempt.finalbody);
    }

    /// `"Net"` in `def f(x: "Net")`.
    fn quoted_annotation(&mut self, literal: &ast::ExprStringLiteral) {
        // The limits on depth do not see into strings.
        let Some(part) = literal.as_single_part_string().filter(|it| it.value.len() <= 1000) else { return };
        let Ok(parsed) = ruff_python_parser::parse_expression_range(self.text, part.content_range()) else { return };
        let inner = of(
            &Stmt::Expr(ast::StmtExpr {
                node_index: Default::default(),
                range: part.range,
                value: Box::new(parsed.into_expr()),
            }),
            self.text,
        );
        inner.names.into_iter().for_each(|name| self.refer(Name { act: Act::Quote, is_deferred: true, ..name }));
    }
}

/// `sympy.var`, which puts its symbols among the globals. The `var` of anything else is a variance.
fn is_sympy_declaration(function: &Expr) -> bool {
    let Expr::Attribute(function) = function else { return false };
    let is_sympy = |it: &ast::ExprName| ["sympy", "sp", "sy", "sym", "smp", "symengine"].contains(&it.id.as_str());
    ["var", "init_session"].contains(&function.attr.as_str()) && function.value.as_name_expr().is_some_and(is_sympy)
}

impl<'a> Visitor<'a> for Finder<'_> {
    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        match stmt {
            Stmt::FunctionDef(function) => {
                function.decorator_list.iter().for_each(|decorator| self.visit_decorator(decorator));
                let is_method = self.scopes.last().is_some_and(|scope| scope.kind == Kind::Class);
                let runs_on_call = !is_method || function.name.as_str() == "__init__";
                self.generic(function.type_params.as_deref(), |finder| {
                    finder.visit_parameters(&function.parameters);
                    function.returns.iter().for_each(|returns| finder.visit_annotation(returns));
                    finder
                        .function(Some(&function.parameters), runs_on_call, |finder| finder.visit_body(&function.body));
                });
                self.bind(&function.name);
            }
            Stmt::ClassDef(class) => {
                class.decorator_list.iter().for_each(|decorator| self.visit_decorator(decorator));
                self.generic(class.type_params.as_deref(), |finder| {
                    class.arguments.iter().for_each(|bases| finder.visit_arguments(bases));
                    finder.in_scope(Kind::Class, |finder| finder.visit_body(&class.body));
                });
                self.bind(&class.name);
            }
            Stmt::TypeAlias(alias) => {
                self.visit_expr(&alias.name);
                let value = |finder: &mut Self| finder.function(None, false, |finder| finder.visit_expr(&alias.value));
                self.generic(alias.type_params.as_deref(), value);
            }
            Stmt::AugAssign(assign) => {
                if let Expr::Name(target) = assign.target.as_ref() {
                    self.refer(self.name(&target.id, target.range, Act::Use));
                }
                visitor::walk_stmt(self, stmt);
            }
            Stmt::AnnAssign(assign) if assign.value.is_none() && assign.target.is_name_expr() => {
                self.visit_annotation(&assign.annotation);
                if self.scopes.last().is_some_and(|scope| scope.kind == Kind::Function) {
                    self.visit_expr(&assign.target);
                }
            }
            Stmt::Import(import) => {
                import.names.iter().for_each(|alias| self.import(alias.name.to_string(), None, alias))
            }
            Stmt::ImportFrom(import) => {
                let module = ".".repeat(import.level as usize) + import.module.as_deref().unwrap_or_default();
                import.names.iter().for_each(|alias| self.import(module.clone(), Some(&alias.name), alias));
            }
            Stmt::Global(global) => {
                for name in &global.names {
                    self.found.names.push(self.name(&name.id, name.range, Act::Quote));
                    if let Some(scope) = self.scopes.last_mut() {
                        scope.globals.insert(name.id.clone());
                    }
                }
            }
            Stmt::Try(attempt) => self.attempt(attempt),
            Stmt::If(branch) => {
                self.visit_expr(&branch.test);
                self.maybe(|finder| {
                    finder.visit_body(&branch.body);
                    branch.elif_else_clauses.iter().for_each(|clause| finder.visit_elif_else_clause(clause));
                });
            }
            Stmt::IpyEscapeCommand(command) => {
                self.found.has_magic = true;
                self.found.defines_unknown_names |=
                    command.kind.is_magic() && super::ipython::defines_unknown_names(&command.value);
            }
            _ => visitor::walk_stmt(self, stmt),
        }
    }

    fn visit_annotation(&mut self, annotation: &'a Expr) {
        self.with(|context| context.in_annotation = true, |finder| finder.visit_expr(annotation));
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Name(name) => match name.ctx {
                ExprContext::Store => drop(self.bind_at(self.scopes.len(), self.name(&name.id, name.range, Act::Bind))),
                ExprContext::Del => {
                    self.refer(self.name(&name.id, name.range, Act::Use));
                    self.bind_at(self.scopes.len(), self.name(&name.id, name.range, Act::Unbind));
                }
                ExprContext::Load => {
                    let act = if self.context.in_annotation { Act::Annotate } else { Act::Use };
                    self.refer(self.name(&name.id, name.range, act));
                }
                ExprContext::Invalid => {}
            },
            Expr::Call(call) => {
                match call.func.as_ref() {
                    Expr::Name(name) => {
                        self.found.defines_unknown_names |=
                            ["exec", "execfile", "globals", "var", "init_session"].contains(&name.id.as_str());
                        self.refer(Name { is_called: true, ..self.name(&name.id, name.range, Act::Use) });
                    }
                    other => {
                        self.found.defines_unknown_names |= is_sympy_declaration(other);
                        self.visit_expr(other);
                    }
                }
                self.with(|context| context.in_annotation = false, |finder| finder.visit_arguments(&call.arguments));
            }
            Expr::Named(named) => {
                self.visit_expr(&named.value);
                if let Expr::Name(target) = named.target.as_ref() {
                    self.bind_at(self.outside_inline_scopes(), self.name(&target.id, target.range, Act::Bind));
                }
            }
            Expr::Lambda(lambda) => {
                lambda.parameters.iter().for_each(|parameters| self.visit_parameters(parameters));
                self.function(lambda.parameters.as_deref(), false, |finder| finder.visit_expr(&lambda.body));
            }
            Expr::ListComp(it) => self.comprehension(&it.generators, &[Some(&it.elt)]),
            Expr::SetComp(it) => self.comprehension(&it.generators, &[Some(&it.elt)]),
            Expr::Generator(it) => self.comprehension(&it.generators, &[Some(&it.elt)]),
            Expr::DictComp(it) => self.comprehension(&it.generators, &[it.key.as_deref(), Some(&it.value)]),
            Expr::StringLiteral(literal) if self.context.in_annotation => self.quoted_annotation(literal),
            Expr::IpyEscapeCommand(_) => self.found.has_magic = true,
            _ => visitor::walk_expr(self, expr),
        }
    }

    fn visit_pattern(&mut self, pattern: &'a ast::Pattern) {
        visitor::walk_pattern(self, pattern);
        let captured = match pattern {
            ast::Pattern::MatchAs(it) => &it.name,
            ast::Pattern::MatchStar(it) => &it.name,
            ast::Pattern::MatchMapping(it) => &it.rest,
            _ => &None,
        };
        captured.iter().for_each(|name| self.bind(name));
    }
}
