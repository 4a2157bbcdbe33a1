//! Top-level functions and classes.

use ruff_python_ast::statement_visitor::{StatementVisitor, walk_stmt};
use ruff_python_ast::{Expr, Stmt};

#[derive(Debug)]
pub struct Definition {
    pub name: String,
    pub is_class: bool,
    /// The first paragraph of the docstring, on one line.
    pub summary: Option<String>,
    pub body: Body,
}

/// Signs that a definition is unfinished.
#[derive(Debug, Default)]
pub struct Body {
    /// Nothing but a docstring, `pass`, `...` or `raise NotImplementedError`.
    pub is_empty: bool,
    /// Only returns a constant or an argument; for a class, every method but `__init__` does.
    pub is_trivial: bool,
    /// It or one of its methods ends in `pass` or `...`, or raises `NotImplementedError`.
    pub has_blank: bool,
    /// It assigns or returns `...` or `____`.
    pub has_fill_in: bool,
    /// It is a class whose `forward` or `__call__` is empty.
    pub gives_nothing: bool,
    /// It assigns `None` to a name, which some courses use as the blank.
    pub assigns_none: bool,
}

impl Definition {
    pub(super) fn of(stmt: &Stmt) -> Option<Self> {
        let (name, is_class, body) = match stmt {
            Stmt::FunctionDef(function) => (&function.name, false, function.body.as_slice()),
            Stmt::ClassDef(class) => (&class.name, true, class.body.as_slice()),
            _ => return None,
        };
        let docstring = body.first().and_then(|first| first.as_expr_stmt()?.value.as_string_literal_expr());
        let summary = docstring.map(|literal| {
            let lines = literal.value.to_str().trim().lines().map(str::trim);
            lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
        });
        let code = &body[usize::from(docstring.is_some())..];
        let mut methods =
            code.iter().filter_map(Stmt::as_function_def_stmt).filter(|it| it.name.as_str() != "__init__");
        let is_main =
            |method: &&ruff_python_ast::StmtFunctionDef| ["forward", "__call__"].contains(&method.name.as_str());
        let mut signs = Body {
            gives_nothing: is_class && methods.clone().filter(is_main).any(|method| method.body.iter().all(is_blank)),
            is_empty: code.iter().all(is_blank),
            is_trivial: if is_class { methods.all(|method| is_trivial(&method.body)) } else { is_trivial(code) },
            ..Body::default()
        };
        signs.visit_stmt(stmt);
        Some(Self { name: name.to_string(), is_class, summary: summary.filter(|it| !it.is_empty()), body: signs })
    }
}

impl StatementVisitor<'_> for Body {
    fn visit_stmt(&mut self, stmt: &Stmt) {
        let is_fill_in = |value: &Expr| {
            value.is_ellipsis_literal_expr()
                || value.as_name_expr().is_some_and(|it| crate::exercise::is_blank_name(&it.id))
        };
        let is_docstring = |stmt: &Stmt| stmt.as_expr_stmt().is_some_and(|it| it.value.is_string_literal_expr());
        match stmt {
            Stmt::FunctionDef(it) => {
                self.has_blank |= it.body.iter().any(|it| it.is_raise_stmt() && is_blank(it))
                    || it.body.last().is_some_and(|last| is_blank(last) || is_docstring(last))
            }
            Stmt::ClassDef(it) => self.has_blank |= it.body.last().is_some_and(is_blank),
            Stmt::Assign(it) => {
                self.has_fill_in |= is_fill_in(&it.value);
                self.assigns_none |= it.value.is_none_literal_expr() && !it.targets.iter().any(Expr::is_attribute_expr);
            }
            Stmt::Return(it) => self.has_fill_in |= it.value.as_deref().is_some_and(is_fill_in),
            _ => {}
        }
        walk_stmt(self, stmt);
    }
}

fn is_empty_collection(value: &Expr) -> bool {
    value.as_list_expr().is_some_and(|it| it.is_empty()) || value.as_dict_expr().is_some_and(|it| it.is_empty())
}

fn is_blank(stmt: &Stmt) -> bool {
    match stmt {
        Stmt::Pass(_) => true,
        Stmt::Expr(it) => it.value.is_ellipsis_literal_expr(),
        Stmt::Raise(it) => it.exc.as_deref().is_some_and(|raised| {
            let class = raised.as_call_expr().map_or(raised, |call| &call.func);
            class.as_name_expr().is_some_and(|name| name.id.starts_with("NotImplemented"))
        }),
        _ => false,
    }
}

fn is_trivial(body: &[Stmt]) -> bool {
    let is_plain = |value: &Expr| value.is_literal_expr() || value.is_name_expr() || is_empty_collection(value);
    body.iter().all(|stmt| match stmt {
        Stmt::Return(it) => it.value.as_deref().is_none_or(is_plain),
        Stmt::Expr(it) => it.value.is_literal_expr(),
        _ => is_blank(stmt),
    })
}
