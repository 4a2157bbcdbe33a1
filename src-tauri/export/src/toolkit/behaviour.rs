//! What a statement calls and changes, taken from its syntax tree. Nothing is judged here.

use arcwright_lesson::python::Statement;
use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{self as ast, Expr, ExprContext, Stmt};
use ruff_text_size::Ranged;
use rustc_hash::FxHashSet;

#[derive(Clone, Debug, Default)]
pub(super) struct Behaviour {
    /// What happens when the statement itself runs.
    pub now: Actions,
    /// The function that it defines, the methods of its class, or its lambdas.
    pub functions: Vec<Function>,
    /// Names that it binds to an existing object or a piece of one: `b = a`, `for row in table`.
    pub aliases: Vec<(String, String)>,
    /// The global names of its base classes.
    pub bases: Vec<String>,
    /// The functions and classes that it defines, perhaps inside an `if` or a `try`.
    pub defined: Vec<String>,
    /// It binds a number, a string or the like, which nothing can change in place.
    pub binds_constant: bool,
    pub is_class: bool,
    pub signature: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Actions {
    pub calls: Vec<Call>,
    /// What it assigns into: `vocab` of `vocab["a"] = 0`.
    pub stores: Vec<Root>,
    pub awaits: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Function {
    pub name: String,
    pub parameters: Vec<String>,
    /// By depth: its own body, then the functions inside it, then theirs.
    pub levels: Vec<Actions>,
    /// It calls one of the functions inside it.
    pub calls_inner: bool,
}

/// The name that an expression such as `a.b[0].c` starts from.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Root {
    Global(String),
    Local(String),
    /// A literal, or the result of a call.
    Fresh,
}

#[derive(Clone, Debug)]
pub(super) struct Call {
    pub root: Root,
    /// The attributes that the callee ends in.
    pub path: Vec<String>,
    /// The callee is just the root and the path, as `np.linalg.norm` is.
    pub is_dotted_name: bool,
    pub arguments: Vec<Argument>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Plain,
    /// `@timed`
    Decorator,
    /// `@repeat(3)`, whose result is called too.
    DecoratorFactory,
}

#[derive(Clone, Debug)]
pub(super) struct Argument {
    pub keyword: Option<String>,
    pub root: Root,
    pub is_bare_name: bool,
}

impl Call {
    /// The last name in the callee.
    pub fn name(&self) -> &str {
        match (self.path.last(), &self.root) {
            (Some(name), _) | (None, Root::Global(name) | Root::Local(name)) => name,
            (None, Root::Fresh) => "",
        }
    }
}

impl Behaviour {
    pub fn of(stmt: &Stmt, statement: &Statement, text: &str) -> Self {
        let globals = statement.names.iter().map(|name| name.range.start).collect();
        let mut reader = Reader {
            globals,
            behaviour: Self::default(),
            depth: 0,
            inner_names: Vec::new(),
            local_aliases: Default::default(),
        };
        reader.visit_stmt(stmt);
        let mut behaviour = reader.behaviour;
        match stmt {
            Stmt::FunctionDef(it) => behaviour.signature = Some(format!("{}{}", it.name, &text[it.parameters.range()])),
            Stmt::ClassDef(it) => {
                let bases = it.arguments.as_ref().map_or("", |bases| &text[bases.range()]);
                behaviour.signature = Some(format!("class {}{bases}", it.name));
                behaviour.bases =
                    it.bases().iter().filter_map(Expr::as_name_expr).map(|it| it.id.to_string()).collect();
                behaviour.is_class = true;
            }
            Stmt::Assign(it) => behaviour.binds_constant = is_constant(&it.value),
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
    inner_names: Vec<String>,
    /// Local names, each with what it is a piece of: `for p in self.params`.
    local_aliases: rustc_hash::FxHashMap<String, Root>,
}

impl Reader {
    fn actions(&mut self) -> &mut Actions {
        match self.behaviour.functions.last_mut().filter(|_| self.depth > 0) {
            Some(function) => {
                function.levels.resize_with(function.levels.len().max(self.depth), Actions::default);
                &mut function.levels[self.depth - 1]
            }
            None => &mut self.behaviour.now,
        }
    }

    fn root(&self, mut expr: &Expr) -> Root {
        loop {
            expr = match expr {
                Expr::Attribute(it) => &it.value,
                Expr::Subscript(it) => &it.value,
                Expr::Name(it) if self.globals.contains(&it.start().to_usize()) => {
                    return Root::Global(it.id.to_string());
                }
                Expr::Name(it) => {
                    let alias = self.local_aliases.get(it.id.as_str());
                    return alias.map_or_else(|| Root::Local(it.id.to_string()), Root::clone);
                }
                _ => return Root::Fresh,
            }
        }
    }

    fn call(&mut self, callee: &Expr, arguments: Option<&ast::Arguments>, role: Role) {
        let (mut base, mut path) = (callee, Vec::new());
        while let Expr::Attribute(attribute) = base {
            path.insert(0, attribute.attr.to_string());
            base = &attribute.value;
        }
        let argument = |keyword: Option<&ast::Identifier>, value: &Expr| Argument {
            keyword: keyword.map(ToString::to_string),
            root: self.root(value),
            is_bare_name: value.is_name_expr(),
        };
        let arguments = arguments.into_iter().flat_map(|all| {
            let named = all.keywords.iter().map(|keyword| argument(keyword.arg.as_ref(), &keyword.value));
            all.args.iter().map(|value| argument(None, value)).chain(named)
        });
        let call = Call {
            root: self.root(base),
            path,
            is_dotted_name: base.is_name_expr(),
            arguments: arguments.collect(),
            role,
        };
        if let (Root::Local(name), Some(function)) = (&call.root, self.behaviour.functions.last_mut()) {
            function.calls_inner |= self.inner_names.contains(name);
        }
        self.actions().calls.push(call);
    }

    fn function(&mut self, name: &str, parameters: Option<&ast::Parameters>, body: impl FnOnce(&mut Self)) {
        parameters.into_iter().for_each(|parameters| self.visit_parameters(parameters));
        if self.depth == 0 {
            self.local_aliases.clear();
            let parameters = parameters.into_iter().flatten().map(|parameter| parameter.name().to_string()).collect();
            self.behaviour.functions.push(Function { name: name.into(), parameters, ..Function::default() });
        } else {
            self.inner_names.push(name.into());
        }
        self.depth += 1;
        body(self);
        self.depth -= 1;
    }

    fn alias(&mut self, target: &Expr, value: &Expr) {
        let targets = target.as_tuple_expr().map_or(std::slice::from_ref(target), |tuple| &tuple.elts);
        let roots: Vec<Root> = self.shared(value).into_iter().map(|source| self.root(source)).collect();
        for name in targets.iter().filter_map(Expr::as_name_expr).map(|name| name.id.to_string()) {
            match (self.depth, roots.as_slice()) {
                (0, _) => self.behaviour.aliases.extend(roots.iter().filter_map(|root| match root {
                    Root::Global(source) => Some((name.clone(), source.clone())),
                    _ => None,
                })),
                (_, [root]) if !self.is_construction(value) && !value.is_list_expr() => {
                    self.local_aliases.insert(name, root.clone());
                }
                _ => drop(self.local_aliases.insert(name, Root::Fresh)),
            }
        }
    }

    /// `Optimizer(model)`, by the custom that only classes have capitals.
    fn is_construction(&self, value: &Expr) -> bool {
        value
            .as_call_expr()
            .and_then(|call| call.func.as_name_expr())
            .is_some_and(|it| it.id.trim_start_matches('_').starts_with(char::is_uppercase))
    }

    /// The objects that a value is, holds, or hands out pieces of.
    fn shared<'e>(&self, value: &'e Expr) -> Vec<&'e Expr> {
        let all = |values: &'e [Expr]| values.iter().flat_map(|value| self.shared(value)).collect();
        match value {
            Expr::Subscript(it) if it.slice.is_slice_expr() => Vec::new(),
            Expr::List(ast::ExprList { elts, .. }) | Expr::Tuple(ast::ExprTuple { elts, .. }) => all(elts),
            Expr::Call(call) => match call.func.as_ref() {
                Expr::Attribute(it)
                    if ["values", "items", "get", "setdefault", "parameters"].contains(&it.attr.as_str()) =>
                {
                    vec![&it.value]
                }
                Expr::Name(it)
                    if ["enumerate", "zip", "reversed"].contains(&it.id.as_str()) || self.is_construction(value) =>
                {
                    all(&call.arguments.args)
                }
                _ => Vec::new(),
            },
            _ => vec![value],
        }
    }
}

fn is_constant(value: &Expr) -> bool {
    match value {
        Expr::UnaryOp(it) => is_constant(&it.operand),
        Expr::BinOp(it) => is_constant(&it.left) && is_constant(&it.right),
        Expr::Call(it) => {
            it.func.as_name_expr().is_some_and(|it| ["len", "int", "float", "str", "round"].contains(&it.id.as_str()))
        }
        _ => value.is_literal_expr() || value.is_f_string_expr(),
    }
}

impl<'a> Visitor<'a> for Reader {
    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        let defined = stmt.as_function_def_stmt().map(|it| &it.name).or(stmt.as_class_def_stmt().map(|it| &it.name));
        self.behaviour
            .defined
            .extend(defined.filter(|name| self.globals.contains(&name.start().to_usize())).map(ToString::to_string));
        match stmt {
            Stmt::FunctionDef(function) => {
                function.decorator_list.iter().for_each(|decorator| self.visit_decorator(decorator));
                // fastcore's `@patch` adds the function to the class that its first parameter is annotated with.
                let is_patch =
                    self.actions().calls.last().is_some_and(|call| call.role != Role::Plain && call.name() == "patch");
                let first = function.parameters.iter().next().and_then(|parameter| parameter.annotation());
                let patched = first.filter(|_| is_patch).map(|class| self.root(class));
                self.actions().stores.extend(patched);
                return self
                    .function(&function.name, Some(&function.parameters), |reader| reader.visit_body(&function.body));
            }
            Stmt::Assign(assign) => assign.targets.iter().for_each(|target| self.alias(target, &assign.value)),
            Stmt::For(it) => self.alias(&it.target, &it.iter),
            // `w -= step` changes an array or a list in place.
            Stmt::AugAssign(it) if it.target.is_name_expr() => {
                let root = self.root(&it.target);
                self.actions().stores.push(root);
            }
            _ => {}
        }
        self.actions().awaits |=
            matches!(stmt, Stmt::For(it) if it.is_async) || matches!(stmt, Stmt::With(it) if it.is_async);
        visitor::walk_stmt(self, stmt);
    }

    fn visit_decorator(&mut self, decorator: &'a ast::Decorator) {
        match &decorator.expression {
            Expr::Call(call) => {
                self.visit_arguments(&call.arguments);
                self.call(&call.func, Some(&call.arguments), Role::DecoratorFactory);
            }
            other => self.call(other, None, Role::Decorator),
        }
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        let is_stored = match expr {
            Expr::Lambda(lambda) if self.depth == 0 => {
                return self.function("", lambda.parameters.as_deref(), |reader| reader.visit_expr(&lambda.body));
            }
            Expr::Attribute(ast::ExprAttribute { ctx, .. }) | Expr::Subscript(ast::ExprSubscript { ctx, .. }) => {
                *ctx != ExprContext::Load
            }
            // An assignment after `global`.
            Expr::Name(name) => {
                name.ctx == ExprContext::Store && self.depth > 0 && matches!(self.root(expr), Root::Global(_))
            }
            _ => false,
        };
        let root = is_stored.then(|| self.root(expr));
        self.actions().stores.extend(root);
        self.actions().awaits |= expr.is_await_expr();
        visitor::walk_expr(self, expr);
        if let Expr::Call(call) = expr {
            self.call(&call.func, Some(&call.arguments), Role::Plain);
        }
    }
}
