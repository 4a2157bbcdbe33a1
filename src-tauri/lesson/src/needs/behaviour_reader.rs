//! Reads a statement's [`Behaviour`] from its syntax tree.

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{self as ast, Expr, ExprContext, Stmt};
use ruff_text_size::Ranged;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Evidence;
use super::behaviour::{Actions, Alias, Argument, Behaviour, Call, CallKind, Function, Root};
use crate::python::Statement;

impl Behaviour {
    /// `syntax` is the tree of `statement`.
    pub fn of(syntax: &Stmt, statement: &Statement) -> Self {
        let mut reader = Reader {
            globals: statement.names.iter().map(|name| name.range.start).collect(),
            behaviour: Self { has_magic: statement.has_magic, ..Self::default() },
            depth: 0,
            inner_names: Vec::new(),
            local_aliases: FxHashMap::default(),
        };
        reader.visit_stmt(syntax);
        let mut behaviour = reader.behaviour;
        match syntax {
            Stmt::ClassDef(class) => {
                behaviour.is_class = true;
                for base in class.bases().iter().filter_map(Expr::as_name_expr) {
                    behaviour.bases.push(base.id.to_string());
                }
            }
            Stmt::Assign(assignment) => behaviour.binds_constant = is_constant(&assignment.value),
            _ => {}
        }
        behaviour
    }
}

struct Reader {
    /// The offsets at which a name is a global one.
    globals: FxHashSet<usize>,
    behaviour: Behaviour,
    /// How many functions are around this point.
    depth: usize,
    /// The functions that are defined inside other functions.
    inner_names: Vec<String>,
    /// Local names, each with what it is a piece of: `for p in self.params`.
    local_aliases: FxHashMap<String, Root>,
}

impl Reader {
    /// Where what happens at this point is noted.
    fn actions(&mut self) -> &mut Actions {
        if self.depth > 0
            && let Some(function) = self.behaviour.functions.last_mut()
        {
            if function.levels.len() < self.depth {
                function.levels.resize_with(self.depth, Actions::default);
            }
            return &mut function.levels[self.depth - 1];
        }
        &mut self.behaviour.now
    }

    fn is_global(&self, name: &impl Ranged) -> bool {
        self.globals.contains(&name.start().to_usize())
    }

    fn root(&self, mut expr: &Expr) -> Root {
        loop {
            match expr {
                Expr::Attribute(attribute) => expr = &attribute.value,
                Expr::Subscript(subscript) => expr = &subscript.value,
                Expr::Name(name) => return self.root_of_name(name),
                _ => return Root::Fresh,
            }
        }
    }

    fn root_of_name(&self, name: &ast::ExprName) -> Root {
        if self.is_global(name) {
            return Root::Global(name.id.to_string());
        }
        match self.local_aliases.get(name.id.as_str()) {
            Some(original) => original.clone(),
            None => Root::Local(name.id.to_string()),
        }
    }

    fn note_store(&mut self, target: &Expr) {
        let root = self.root(target);
        self.actions().stores.push(root);
    }

    fn note_call(&mut self, callee: &Expr, arguments: Option<&ast::Arguments>, kind: CallKind) {
        let mut base = callee;
        let mut path = Vec::new();
        while let Expr::Attribute(attribute) = base {
            path.push(attribute.attr.to_string());
            base = &attribute.value;
        }
        path.reverse();
        let root = self.root(base);
        if let Root::Local(name) = &root
            && let Some(function) = self.behaviour.functions.last_mut()
        {
            function.calls_inner |= self.inner_names.contains(name);
        }
        let arguments = self.arguments(arguments);
        self.actions().calls.push(Call { root, path, is_dotted_name: base.is_name_expr(), arguments, kind });
    }

    fn arguments(&self, written: Option<&ast::Arguments>) -> Vec<Argument> {
        let Some(written) = written else { return Vec::new() };
        let mut arguments = Vec::with_capacity(written.len());
        for value in written.args.iter() {
            arguments.push(self.argument(None, value));
        }
        for keyword in written.keywords.iter() {
            arguments.push(self.argument(keyword.arg.as_ref(), &keyword.value));
        }
        arguments
    }

    fn argument(&self, keyword: Option<&ast::Identifier>, value: &Expr) -> Argument {
        Argument {
            keyword: keyword.map(ToString::to_string),
            root: self.root(value),
            is_bare_name: value.is_name_expr(),
        }
    }

    fn note_definition(&mut self, name: &ast::Identifier) {
        if self.is_global(name) {
            self.behaviour.defined.push(name.to_string());
        }
    }

    fn function_definition(&mut self, function: &ast::StmtFunctionDef) {
        self.note_definition(&function.name);
        for decorator in &function.decorator_list {
            self.visit_decorator(decorator);
        }
        // fastcore's `@patch` adds the function to the class that its first parameter is annotated with.
        let is_patch = self.actions().calls.last().is_some_and(|call| call.is_decorator() && call.name() == "patch");
        if is_patch
            && let Some(first) = function.parameters.iter().next()
            && let Some(class) = first.annotation()
        {
            self.note_store(class);
        }
        self.enter_function(&function.name, Some(&function.parameters));
        self.visit_body(&function.body);
        self.depth -= 1;
    }

    fn enter_function(&mut self, name: &str, parameters: Option<&ast::Parameters>) {
        if let Some(parameters) = parameters {
            self.visit_parameters(parameters);
        }
        if self.depth == 0 {
            self.local_aliases.clear();
            let parameters = parameters.into_iter().flatten().map(|parameter| parameter.name().to_string()).collect();
            self.behaviour.functions.push(Function { name: name.into(), parameters, ..Function::default() });
        } else {
            self.inner_names.push(name.into());
        }
        self.depth += 1;
    }

    /// Notes that the names in `target` stand for what `value` is made of.
    fn note_aliases(&mut self, target: &Expr, value: &Expr) {
        let targets = match target {
            Expr::Tuple(tuple) => &tuple.elts[..],
            _ => std::slice::from_ref(target),
        };
        let originals: Vec<Root> = shared_objects(value).into_iter().map(|object| self.root(object)).collect();
        for name in targets.iter().filter_map(Expr::as_name_expr) {
            if self.depth == 0 {
                self.note_global_alias(&name.id, &originals, value);
                continue;
            }
            let original = match originals.as_slice() {
                [only] if !is_construction(value) && !value.is_list_expr() => only.clone(),
                _ => Root::Fresh,
            };
            self.local_aliases.insert(name.id.to_string(), original);
        }
    }

    fn note_global_alias(&mut self, name: &str, originals: &[Root], value: &Expr) {
        // Changing a new list or object need not touch what was put into it, and of `a, b = x, y` each has only one.
        let is_the_same_object = originals.len() == 1 && !is_construction(value) && !value.is_list_expr();
        let evidence = if is_the_same_object { Evidence::Known } else { Evidence::Presumed };
        for original in originals.iter().filter_map(Root::global) {
            self.behaviour.aliases.push(Alias { name: name.into(), original: original.into(), evidence });
        }
    }

    /// Whether the expression is the target of an assignment that changes an object or another scope's name.
    fn is_store(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Attribute(attribute) => attribute.ctx != ExprContext::Load,
            Expr::Subscript(subscript) => subscript.ctx != ExprContext::Load,
            // This is an assignment after `global`.
            Expr::Name(name) => name.ctx == ExprContext::Store && self.depth > 0 && self.root(expr).global().is_some(),
            _ => false,
        }
    }
}

impl<'a> Visitor<'a> for Reader {
    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        match stmt {
            Stmt::FunctionDef(function) => return self.function_definition(function),
            Stmt::ClassDef(class) => self.note_definition(&class.name),
            Stmt::Assign(assignment) => {
                for target in &assignment.targets {
                    self.note_aliases(target, &assignment.value);
                }
            }
            Stmt::For(for_loop) => {
                self.note_aliases(&for_loop.target, &for_loop.iter);
                self.actions().awaits |= for_loop.is_async;
            }
            Stmt::With(with) => self.actions().awaits |= with.is_async,
            // `w -= step` changes an array or a list in place.
            Stmt::AugAssign(assignment) if assignment.target.is_name_expr() => self.note_store(&assignment.target),
            _ => {}
        }
        // A function with any statement in it has a level of its own, by which a wrapper is known.
        self.actions();
        visitor::walk_stmt(self, stmt);
    }

    fn visit_decorator(&mut self, decorator: &'a ast::Decorator) {
        match &decorator.expression {
            Expr::Call(call) => {
                self.visit_arguments(&call.arguments);
                self.note_call(&call.func, Some(&call.arguments), CallKind::DecoratorFactory);
            }
            other => self.note_call(other, None, CallKind::Decorator),
        }
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        if let Expr::Lambda(lambda) = expr
            && self.depth == 0
        {
            self.enter_function("", lambda.parameters.as_deref());
            self.visit_expr(&lambda.body);
            self.depth -= 1;
            return;
        }
        if self.is_store(expr) {
            self.note_store(expr);
        }
        self.actions().awaits |= expr.is_await_expr();
        visitor::walk_expr(self, expr);
        if let Expr::Call(call) = expr {
            self.note_call(&call.func, Some(&call.arguments), CallKind::Plain);
        }
    }
}

/// `Optimizer(model)`, by the custom that only classes have capitals.
fn is_construction(value: &Expr) -> bool {
    let Expr::Call(call) = value else { return false };
    let Expr::Name(callee) = call.func.as_ref() else { return false };
    callee.id.trim_start_matches('_').starts_with(char::is_uppercase)
}

/// The objects that a value is, holds, or hands out pieces of.
fn shared_objects(value: &Expr) -> Vec<&Expr> {
    const HANDING_METHODS: [&str; 5] = ["values", "items", "get", "setdefault", "parameters"];
    const HANDING_FUNCTIONS: [&str; 3] = ["enumerate", "zip", "reversed"];
    let held: &[Expr] = match value {
        Expr::Subscript(subscript) if subscript.slice.is_slice_expr() => &[],
        Expr::List(list) => &list.elts,
        Expr::Tuple(tuple) => &tuple.elts,
        Expr::Call(call) => match call.func.as_ref() {
            Expr::Attribute(method) if HANDING_METHODS.contains(&method.attr.as_str()) => return vec![&method.value],
            Expr::Name(function) if HANDING_FUNCTIONS.contains(&function.id.as_str()) => &call.arguments.args,
            _ if is_construction(value) => &call.arguments.args,
            _ => &[],
        },
        _ => return vec![value],
    };
    held.iter().flat_map(shared_objects).collect()
}

fn is_constant(value: &Expr) -> bool {
    match value {
        Expr::UnaryOp(operation) => is_constant(&operation.operand),
        Expr::BinOp(operation) => is_constant(&operation.left) && is_constant(&operation.right),
        Expr::Call(call) => match call.func.as_ref() {
            Expr::Name(function) => ["len", "int", "float", "str", "round"].contains(&function.id.as_str()),
            _ => false,
        },
        _ => value.is_literal_expr() || value.is_f_string_expr(),
    }
}
