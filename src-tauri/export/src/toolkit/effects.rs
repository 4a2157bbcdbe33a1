//! Judges a statement: whether it has an outside effect, and which of the lesson's objects it changes.

use arcwright_lesson::python::{self, StatementKind};
use rustc_hash::FxHashSet;

use super::behaviour::{Actions, Call, Function, Role, Root};
use super::known;
use super::timeline::{Point, Program};

/// How many lesson functions are followed from one statement. Past that, its effect is unknown.
const REACH: usize = 128;

#[derive(Debug, Default)]
pub(super) struct Verdict {
    /// What it does to the world, as a verb phrase.
    pub effect: Option<String>,
    /// The global names whose objects it changes, each with the definition that does it, if it is not done directly.
    pub changes: Vec<(String, Option<usize>)>,
}

/// `program` holds the history of every name up to this unit.
pub(super) fn judge(program: &Program, index: usize) -> Verdict {
    let unit = &program.units[index];
    let mut judge = Judge {
        program,
        verdict: Verdict::default(),
        entered: FxHashSet::default(),
        start: Point { module: unit.module, before: index },
    };
    let frame = Frame { point: judge.start, via: None, bound: Vec::new() };
    judge.run(&unit.behaviour.now, &frame);
    let can_raise = !unit.behaviour.now.calls.is_empty() || unit.names.iter().any(|name| name.act == python::Act::Use);
    if unit.has_magic {
        judge.verdict.effect = Some("holds an IPython magic or a shell command".into());
    } else if unit.kind == StatementKind::Compound
        && unit.names.iter().any(|name| name.text == "__name__" && !name.is_deferred)
    {
        judge.verdict.effect = Some("runs only in a script".into());
    } else if unit.is_in_failing_cell && unit.defines.is_none() && can_raise {
        judge.verdict = Verdict { effect: Some("is meant to fail".into()), changes: Vec::new() };
    }
    judge.verdict
}

struct Judge<'a> {
    program: &'a Program<'a>,
    verdict: Verdict,
    entered: FxHashSet<(*const Function, Bound, usize)>,
    /// Just before the statement.
    start: Point,
}

/// Where actions take place.
struct Frame {
    point: Point,
    /// The definition that the actions are in.
    via: Option<usize>,
    bound: Bound,
}

/// Parameters, each with the statement's global name that it stands for.
type Bound = Vec<(String, String)>;

impl<'a> Judge<'a> {
    fn effect(&mut self, effect: impl FnOnce() -> String) {
        self.verdict.effect.get_or_insert_with(effect);
    }

    fn global(&self, root: &Root, frame: &Frame) -> Option<String> {
        match root {
            Root::Global(name) => (frame.point.module == self.start.module).then(|| name.clone()),
            Root::Local(name) => frame.bound.iter().find(|(parameter, _)| parameter == name).map(|(_, it)| it.clone()),
            Root::Fresh => None,
        }
    }

    fn change(&mut self, root: &Root, frame: &Frame) {
        if let Root::Global(name) = root
            && let Some(library) = self.program.library_name(name, frame.point)
        {
            return self.effect(|| format!("changes a setting of `{library}`"));
        }
        let via = frame.via.filter(|_| matches!(root, Root::Global(_)));
        // A function can rebind a constant of the lesson, but not change one that it is given.
        let can_change = |name: &String| matches!(root, Root::Global(_)) || !self.program.is_constant(name, self.start);
        self.verdict.changes.extend(self.global(root, frame).filter(can_change).map(|name| (name, via)));
    }

    fn run(&mut self, actions: &'a Actions, frame: &Frame) {
        if actions.awaits && frame.via.is_none() {
            self.effect(|| "awaits".into());
        }
        actions.stores.iter().for_each(|root| self.change(root, frame));
        actions.calls.iter().for_each(|call| self.call(call, frame));
    }

    fn call(&mut self, call: &'a Call, frame: &Frame) {
        let name = if let Root::Global(name) = &call.root { Some(name.as_str()) } else { None };
        let last = call.name();
        let library =
            name.filter(|_| call.is_dotted_name).and_then(|name| self.program.library_name(name, frame.point));
        match (library, name) {
            (Some(library), _) => self.library(&[&[library], &call.path[..]].concat().join("."), call, frame),
            _ if !call.path.is_empty() => self.method(last, call, frame),
            (None, Some(name)) if call.is_dotted_name => self.by_name(name, call, frame),
            (None, Some(name)) => self.effect(|| format!("calls something in `{name}`")),
            (None, None) => {}
        }
        // What is handed over, as in `map(show, rows)`, is likely to be called.
        for argument in call
            .arguments
            .iter()
            .filter(|it| it.is_bare_name && call.role == Role::Plain && !known::keeps_functions(last))
        {
            let Root::Global(name) = &argument.root else { continue };
            match self.program.definition(name, frame.point) {
                Some(unit) if !self.program.units[unit].behaviour.is_class && !self.wraps(call, frame) => {
                    self.program.units[unit]
                        .behaviour
                        .functions
                        .iter()
                        .for_each(|it| self.enter(unit, it, None, 1, frame));
                }
                None if !known::is_pure_builtin(name) => self.effect(|| known::describe(name)),
                _ => {}
            }
        }
    }

    /// `timed(fib)`: a lesson function that builds another function, and calls none.
    fn wraps(&self, call: &Call, frame: &Frame) -> bool {
        let Root::Global(name) = &call.root else { return false };
        let callee = self
            .program
            .definition(name, frame.point)
            .and_then(|unit| self.program.units[unit].behaviour.functions.first());
        callee.is_some_and(|callee| callee.levels.len() > 1 && !callee.calls_inner)
    }

    fn library(&mut self, name: &str, call: &Call, frame: &Frame) {
        if let Some(first) = call.arguments.first().filter(|_| known::changes_first_argument(name)) {
            self.change(&first.root, frame);
        }
        for out in call.arguments.iter().filter(|argument| argument.keyword.as_deref() == Some("out")) {
            self.change(&out.root, frame);
        }
        let last = name.rsplit('.').next().unwrap_or_default();
        let is_pure =
            if call.role == Role::Plain { known::is_pure_library(name) } else { !known::is_active_decorator(last) };
        if !is_pure {
            self.effect(|| known::describe(name));
        }
    }

    fn by_name(&mut self, name: &str, call: &'a Call, frame: &Frame) {
        let Some(index) = self.program.definition(name, frame.point) else {
            if !python::is_builtin(name) {
                return self.library(name, call, frame);
            }
            if let Some(first) = call.arguments.first().filter(|_| known::changes_first_argument(name)) {
                self.change(&first.root, frame);
            }
            if !known::is_pure_builtin(name) {
                self.effect(|| known::describe(name));
            }
            return;
        };
        let unit = &self.program.units[index];
        if unit.behaviour.is_class {
            return self.construct(index, call, frame);
        }
        let depth = if call.role == Role::DecoratorFactory { 2 } else { 1 };
        unit.behaviour
            .functions
            .iter()
            .for_each(|function| self.enter(index, function, Some((call, None)), depth, frame));
        let made_by = |maker: &str| unit.behaviour.now.calls.iter().any(|call| call.name() == maker);
        if unit.kind == StatementKind::Definition {
            // Calling a decorated function runs the wrappers that its decorators made.
            let at_definition = Point { module: unit.module, before: index };
            for decorator in unit.behaviour.now.calls.iter().filter(|call| call.role != Role::Plain) {
                let Root::Global(name) = &decorator.root else { continue };
                let Some(maker) = self.program.definition(name, at_definition) else { continue };
                self.program.units[maker]
                    .behaviour
                    .functions
                    .iter()
                    .for_each(|it| self.enter(maker, it, None, usize::MAX, frame));
            }
        } else if unit.behaviour.functions.is_empty()
            && !["namedtuple", "NamedTuple", "Enum", "NewType"].into_iter().any(made_by)
        {
            self.effect(|| format!("calls `{name}`"));
        }
    }

    fn construct(&mut self, class: usize, call: &'a Call, frame: &Frame) {
        let mut classes = vec![class];
        while let Some(index) = classes.pop() {
            let unit = &self.program.units[index];
            for method in unit
                .behaviour
                .functions
                .iter()
                .filter(|it| ["__init__", "__new__", "__post_init__"].contains(&it.name.as_str()))
            {
                self.enter(index, method, Some((call, Some(&Root::Fresh))), 1, frame);
            }
            let at_definition = Point { module: unit.module, before: index };
            let bases = unit.behaviour.bases.iter().filter_map(|base| self.program.definition(base, at_definition));
            classes.extend(bases.filter(|&base| base < index));
        }
    }

    /// The type of the object is not known, so every method of that name in the lesson's classes may be the one.
    fn method(&mut self, name: &str, call: &'a Call, frame: &Frame) {
        let own = if name.starts_with("__") { Vec::new() } else { self.program.methods(name, frame.point) };
        for &(class, method) in &own {
            self.enter(class, method, Some((call, Some(&call.root))), 1, frame);
        }
        if call.role != Role::Plain
            || (own.is_empty() && known::is_model_change(name))
            || known::is_container_change(name)
        {
            self.change(&call.root, frame);
        }
        if let Some(first) = call.arguments.first().filter(|_| name == "shuffle") {
            self.change(&first.root, frame);
        }
        if own.is_empty() && call.role == Role::Plain && !known::is_harmless_method(name) {
            self.effect(|| known::describe(&format!(".{name}")));
        }
    }

    /// Runs a lesson function, down to `depth` levels of inner functions. A method's call comes with its object.
    fn enter(
        &mut self,
        unit: usize,
        function: &'a Function,
        call: Option<(&Call, Option<&Root>)>,
        depth: usize,
        outer: &Frame,
    ) {
        let mut bound = Vec::new();
        if let Some((call, object)) = call {
            let positional =
                object.into_iter().chain(call.arguments.iter().filter(|it| it.keyword.is_none()).map(|it| &it.root));
            let named = call.arguments.iter().filter_map(|it| Some((it.keyword.as_ref()?, &it.root)));
            let all = function.parameters.iter().zip(positional).chain(named);
            bound.extend(all.filter_map(|(parameter, root)| Some((parameter.clone(), self.global(root, outer)?))));
        }
        if self.entered.len() >= REACH {
            return self.effect(|| "calls more functions than can be followed".into());
        }
        if !self.entered.insert((function, bound.clone(), depth)) {
            return;
        }
        let module = self.program.units[unit].module;
        let point = if module == outer.point.module { outer.point } else { Point::end_of(module) };
        let frame = Frame { point, via: Some(unit), bound };
        let depth = if function.calls_inner { usize::MAX } else { depth };
        function.levels.iter().take(depth).for_each(|actions| self.run(actions, &frame));
    }
}
