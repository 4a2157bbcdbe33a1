//! Answers Ruff's questions about the place that it is at, as they are answered in IPython.

use std::cell::OnceCell;

use ruff_python_ast::PythonVersion;
use ruff_python_parser::semantic_errors::{
    LazyImportContext, SemanticSyntaxContext, SemanticSyntaxError, SemanticSyntaxErrorKind as Kind,
};
use ruff_text_size::TextRange;

use super::scope::{Scope, ScopeKind};
use crate::python::{Lack, SyntaxError};

pub(super) struct Context<'a> {
    source: &'a str,
    pub scope: Scope<'a>,
    /// The outermost comes first.
    pub outer_scopes: Vec<Scope<'a>>,
    pub first_error: OnceCell<SyntaxError>,
}

impl<'a> Context<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, scope: Scope::new(ScopeKind::Module), outer_scopes: Vec::new(), first_error: OnceCell::new() }
    }

    /// From the innermost outwards.
    fn scope_kinds(&self) -> impl Iterator<Item = ScopeKind> {
        std::iter::once(self.scope.kind).chain(self.outer_scopes.iter().rev().map(|scope| scope.kind))
    }

    fn message(&self, error: &SemanticSyntaxError) -> String {
        match &error.kind {
            Kind::ReturnOutsideFunction => "`return` is outside a function".into(),
            Kind::BreakOutsideLoop => "`break` is outside a loop".into(),
            Kind::ContinueOutsideLoop => "`continue` is outside a loop".into(),
            Kind::YieldOutsideFunction(_) if is_comprehension(self.scope.kind) => {
                "`yield` is inside a comprehension".into()
            }
            Kind::YieldOutsideFunction(_) => "`yield` is outside a function".into(),
            Kind::DuplicateParameter(name) => format!("the parameter `{name}` is there twice"),
            Kind::DuplicateKeywordArgument(name) => format!("the keyword argument `{name}` is there twice"),
            Kind::LoadBeforeGlobalDeclaration { name, .. }
                if self.scope.declared.nonlocals.contains_key(name.as_str()) =>
            {
                format!("name `{name}` is used prior to nonlocal declaration")
            }
            Kind::AnnotatedGlobal(name) if self.scope.declared.nonlocals.contains_key(name.as_str()) => {
                format!("annotated name `{name}` can't be nonlocal")
            }
            _ => error.to_string(),
        }
    }
}

fn is_comprehension(kind: ScopeKind) -> bool {
    matches!(kind, ScopeKind::Comprehension | ScopeKind::Generator)
}

impl SemanticSyntaxContext for Context<'_> {
    fn report_semantic_error(&self, error: SemanticSyntaxError) {
        // To Python the reader's blank is a name, and may be one that is repeated or that captures every case.
        let culprit = &self.source[error.range];
        if culprit.len() >= 3 && culprit.bytes().all(|byte| byte == b'_') {
            return;
        }
        // `x = * 3` parses, as a star where none may be.
        let is_left_out = matches!(error.kind, Kind::NonlocalWithoutBinding(_) | Kind::InvalidStarExpression);
        self.first_error.get_or_init(|| SyntaxError {
            offset: error.range.start().into(),
            message: self.message(&error),
            lack: is_left_out.then_some(Lack::Code),
        });
    }

    /// The reader's Python is not known. This one refuses the least.
    fn python_version(&self) -> PythonVersion {
        PythonVersion::PY313
    }

    fn future_annotations_or_stub(&self) -> bool {
        false
    }

    fn lazy_import_context(&self) -> Option<LazyImportContext> {
        None
    }

    fn source(&self) -> &str {
        self.source
    }

    /// `nonlocal` has the same rules, but Ruff's parser asks only about `global`.
    fn global(&self, name: &str) -> Option<TextRange> {
        let declared = &self.scope.declared;
        declared.globals.get(name).or_else(|| declared.nonlocals.get(name)).copied()
    }

    fn has_nonlocal_binding(&self, name: &str) -> bool {
        self.outer_scopes.iter().any(|scope| scope.lends(name))
    }

    fn is_bound_parameter(&self, name: &str) -> bool {
        self.scope.has_parameter(name)
    }

    /// IPython allows `await` at the top, and so in a comprehension there.
    fn in_async_context(&self) -> bool {
        let deciding = self.scope_kinds().find(|kind| *kind != ScopeKind::Comprehension);
        !matches!(deciding, Some(ScopeKind::Class | ScopeKind::Function { is_async: false }))
    }

    /// Wherever `await` is not allowed, `in_async_context` says so.
    fn in_await_allowed_context(&self) -> bool {
        true
    }

    fn in_yield_allowed_context(&self) -> bool {
        self.in_function_scope()
    }

    /// This matters only before Python 3.11.
    fn in_sync_comprehension(&self) -> bool {
        false
    }

    fn in_class_body_comprehension(&self) -> bool {
        self.scope_kinds().find(|kind| !is_comprehension(*kind)) == Some(ScopeKind::Class)
    }

    fn in_module_scope(&self) -> bool {
        self.scope.kind == ScopeKind::Module
    }

    fn in_function_scope(&self) -> bool {
        matches!(self.scope.kind, ScopeKind::Function { .. })
    }

    fn in_generator_context(&self) -> bool {
        self.scope.kind == ScopeKind::Generator
    }

    fn in_loop_context(&self) -> bool {
        self.scope.open_loops > 0
    }

    fn in_notebook(&self) -> bool {
        true
    }
}
