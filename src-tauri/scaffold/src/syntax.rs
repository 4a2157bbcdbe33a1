//! The calls and the guards in a cell, from its syntax tree.

use std::ops::Range;

use arcwright_lesson::python::Code;
use arcwright_lesson::text::{self, TextEdit};
use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{self as ast, CmpOp, Expr, Stmt};
use ruff_text_size::Ranged;

pub(crate) struct CallSite {
    /// As written: `urllib.request.urlretrieve`, or `.to` for a method of something that is no plain name.
    pub callee: String,
    pub range: Range<usize>,
    /// Each with its value, and the edit that removes it.
    pub keywords: Vec<(String, String, TextEdit)>,
    pub arguments: Vec<String>,
    /// The values of the arguments that are string literals.
    pub strings: Vec<String>,
    /// It is in a function, and so runs later.
    pub is_deferred: bool,
}

impl CallSite {
    pub fn name(&self) -> &str {
        self.callee.rsplit('.').next().unwrap_or_default()
    }

    pub fn has(&self, keyword: &str, value: &str) -> bool {
        self.keywords.iter().any(|(own, own_value, _)| own == keyword && (value.is_empty() || own_value == value))
    }
}

pub(crate) fn calls(code: &Code) -> Vec<CallSite> {
    struct Calls<'a>(&'a str, Vec<CallSite>, usize);
    impl Visitor<'_> for Calls<'_> {
        fn visit_stmt(&mut self, stmt: &Stmt) {
            self.2 += usize::from(stmt.is_function_def_stmt());
            visitor::walk_stmt(self, stmt);
            self.2 -= usize::from(stmt.is_function_def_stmt());
        }

        fn visit_expr(&mut self, expr: &Expr) {
            visitor::walk_expr(self, expr);
            let Expr::Call(call) = expr else { return };
            let written = &self.0[call.func.range()];
            let callee =
                &written[written.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '.').len()..];
            let keywords = call.arguments.keywords.iter().filter_map(|keyword| {
                let before = self.0[..keyword.start().to_usize()].trim_end();
                let after = self.0[keyword.end().to_usize()..].trim_start_matches([',', ' ']);
                let removal = if before.ends_with(',') {
                    before.len() - 1..keyword.end().to_usize()
                } else {
                    before.len()..self.0.len() - after.len()
                };
                Some((
                    keyword.arg.as_ref()?.to_string(),
                    self.0[keyword.value.range()].to_owned(),
                    TextEdit::new(removal, ""),
                ))
            });
            self.1.push(CallSite {
                callee: callee.into(),
                range: call.range().into(),
                keywords: keywords.collect(),
                arguments: call.arguments.args.iter().map(|it| self.0[it.range()].to_owned()).collect(),
                strings: call
                    .arguments
                    .args
                    .iter()
                    .filter_map(Expr::as_string_literal_expr)
                    .map(|it| it.value.to_string())
                    .collect(),
                is_deferred: self.2 > 0,
            });
        }
    }
    let mut calls = Calls(&code.text, Vec::new(), 0);
    code.with_syntax(|body| calls.visit_body(body));
    calls.1
}

/// Code that is there for an edge case.
pub(crate) struct Guard {
    /// The index of the top-level statement that it is in.
    pub statement: usize,
    pub range: Range<usize>,
    /// What it does, as a phrase.
    pub what: String,
    /// The edit that makes the naive version.
    pub removal: TextEdit,
}

pub(crate) fn guards(code: &Code) -> Vec<Guard> {
    let mut guards = Guards { text: &code.text, statement: 0, function: None, found: Vec::new() };
    code.with_syntax(|body| {
        for (nth, stmt) in body.iter().enumerate() {
            guards.statement = nth;
            guards.visit_stmt(stmt);
        }
    });
    guards.found
}

struct Guards<'a> {
    text: &'a str,
    statement: usize,
    function: Option<String>,
    found: Vec<Guard>,
}

impl Guards<'_> {
    fn add(&mut self, range: Range<usize>, what: String, removal: TextEdit) {
        self.found.extend(self.function.is_some().then_some(Guard { statement: self.statement, range, what, removal }));
    }

    fn quoted(&self, node: &impl Ranged) -> String {
        format!("`{}`", text::shorten(&self.text[node.range()], 50))
    }

    fn lines(&self, node: &impl Ranged) -> Range<usize> {
        text::line_at(self.text, node.start().to_usize()).start
            ..self.text.len().min(text::line_at(self.text, node.end().to_usize()).end + 1)
    }

    /// `if not xs: return 0`, near the top of a function that does not call itself.
    fn early_returns(&mut self, function: &ast::StmtFunctionDef) {
        let is_recursive = self.text[function.range()].matches(&format!("{}(", function.name)).count() > 1;
        for branch in function.body[..function.body.len().saturating_sub(1)].iter().take(5).filter_map(Stmt::as_if_stmt)
        {
            let gives_a_value = branch.body.last().and_then(Stmt::as_return_stmt).is_some_and(|it| it.value.is_some());
            if gives_a_value
                && branch.elif_else_clauses.is_empty()
                && !is_recursive
                && is_edge_case(&branch.test, self.text)
                && would_break(
                    &self.text[branch.test.range()],
                    &self.text[branch.end().to_usize()..function.end().to_usize()],
                )
            {
                self.add(
                    branch.range.into(),
                    format!("returns early when {}", self.quoted(&*branch.test)),
                    TextEdit::new(self.lines(branch), ""),
                );
            }
        }
    }
}

/// Whether the code after a guard divides by, indexes or takes an extreme of what it tests. If not, it is a short cut.
fn would_break(test: &str, rest: &str) -> bool {
    let tested: Vec<&str> = test.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|it| *it != "len").collect();
    let risky =
        arcwright_lesson::regex!(r"(?:[/%] *\(?(?:len\(|sum\()?|\b(?:max|min|log|mean)\()(\w+)|(\w+)(?:\[|\.pop\()");
    risky.captures_iter(rest).filter_map(|it| it.get(1).or(it.get(2))).any(|name| tested.contains(&name.as_str()))
}

/// Nothing there, a zero, or a key that is missing.
fn is_edge_case(test: &Expr, text: &str) -> bool {
    match test {
        Expr::UnaryOp(it) => it.op.is_not() && it.operand.is_name_expr(),
        Expr::BoolOp(it) => it.values.iter().all(|value| is_edge_case(value, text)),
        Expr::Compare(it) => match (&*it.ops, &*it.comparators) {
            ([CmpOp::Eq | CmpOp::LtE], [right]) => ["0", "0.0", "[]", "\"\"", "''"].contains(&&text[right.range()]),
            ([CmpOp::NotIn], _) => true,
            _ => false,
        },
        _ => false,
    }
}

impl Visitor<'_> for Guards<'_> {
    fn visit_stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::FunctionDef(function) => {
                let outer = self.function.replace(function.name.to_string());
                self.early_returns(function);
                self.visit_body(&function.body);
                self.function = outer;
                return;
            }
            Stmt::Try(attempt) => {
                let mut caught = attempt
                    .handlers
                    .iter()
                    .filter_map(|it| it.as_except_handler()?.type_.as_deref())
                    .map(|it| &self.text[it.range()]);
                let caught = caught
                    .find(|it| ["KeyError", "IndexError", "ZeroDivisionError", "ValueError", "TypeError"].contains(it));
                if let (Some(caught), Some(first), Some(last)) = (caught, attempt.body.first(), attempt.body.last()) {
                    let whole = self.lines(attempt);
                    let indent = &self.text[whole.start..attempt.start().to_usize()];
                    let body = match self.lines(first).start > whole.start {
                        true => text::dedent(&self.text[self.lines(first).start..last.end().to_usize()]),
                        false => self.text[first.start().to_usize()..last.end().to_usize()].to_owned(),
                    };
                    let unwrapped: String = body.lines().map(|line| format!("{indent}{line}\n")).collect();
                    self.add(attempt.range.into(), format!("catches {caught}"), TextEdit::new(whole, unwrapped));
                }
            }
            _ => {}
        }
        visitor::walk_stmt(self, stmt);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        let (range, text): (Range<usize>, _) = (expr.range().into(), self.text);
        match expr {
            // `a if key in table else b`
            Expr::If(choice)
                if !choice.body.is_literal_expr()
                    && (choice.test.as_compare_expr().is_some_and(|it| *it.ops == [CmpOp::In])
                        || (is_positive_check(&choice.test, text) && text[choice.body.range()].contains('/'))) =>
            {
                let what =
                    format!("falls back on {} unless {}", self.quoted(&*choice.orelse), self.quoted(&*choice.test));
                self.add(range.clone(), what, TextEdit::new(range, &text[choice.body.range()]));
            }
            // `x / (norm + eps)`, `log(p + 1e-9)`
            Expr::BinOp(sum)
                if sum.op == ast::Operator::Add
                    && arcwright_lesson::regex!(r"^(?:\w+\.)?(?:eps|epsilon|EPS|1e-[0-9]+)$")
                        .is_match(&text[sum.right.range()]) =>
            {
                let before = text[..range.start].trim_end_matches(['(', ' ']);
                if before.ends_with('/') || before.ends_with("sqrt") || before.ends_with("log") {
                    let what = format!("adds {} to stay clear of zero", self.quoted(&*sum.right));
                    self.add(range.clone(), what, TextEdit::new(range, &text[sum.left.range()]));
                }
            }
            _ => {}
        }
        visitor::walk_expr(self, expr);
    }
}

/// `n > 0`, `n != 0`
fn is_positive_check(test: &Expr, text: &str) -> bool {
    test.as_compare_expr().is_some_and(|it| matches!((&*it.ops, &*it.comparators), ([CmpOp::Gt | CmpOp::NotEq], [right]) if &text[right.range()] == "0"))
}
