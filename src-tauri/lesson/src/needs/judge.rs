//! Judges a statement: which of the lesson's values it changes, and whether it has an outside effect.

use rustc_hash::{FxHashMap, FxHashSet};

use super::behaviour::{Actions, Behaviour, Call, CallKind, Function, Root};
use super::{Effect, Point, Step, Timeline, known};
use crate::python::{self, Import, StatementKind};

/// How many lesson functions are followed from one statement. Past that, its effect is unknown.
const REACH: usize = 128;

/// How many of the latest methods of one name may be the one that is called.
const MOST_METHODS: usize = 16;

/// A depth that takes in all the functions inside a function.
const EVERY_LEVEL: usize = usize::MAX;

#[derive(Debug, Default)]
pub struct Verdict<'a> {
    /// The first thing that it does to the world.
    pub effect: Option<Effect>,
    pub changes: Vec<Change<'a>>,
}

/// A change in place to the value of a global name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change<'a> {
    pub name: &'a str,
    /// The lesson function that makes the change, if the statement neither makes it nor hands the value over.
    pub via: Option<usize>,
    pub evidence: Evidence,
}

/// Why a statement is held to change a value. What is exported must allow for all that may be a change, while a warning
/// should rest on what is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evidence {
    /// `queue.pop(0)`, `vocab["a"] = 0`
    Known,
    /// `model.parameters()`, `table.sample(3)`
    Presumed,
    /// The value is not the lesson's own, but one that it imported: `plt.rcParams["font.size"] = 9`.
    Imported,
}

/// For each name of a method: the steps of the classes that have one, with its place among their methods.
pub(super) type MethodIndex = FxHashMap<String, Vec<(usize, usize)>>;

impl<'a> Verdict<'a> {
    /// The names whose values it is known to change.
    pub fn known_changes(&self) -> impl Iterator<Item = &'a str> {
        self.changes.iter().filter(|change| change.evidence == Evidence::Known).map(|change| change.name)
    }
}

impl<'a> Timeline<'a> {
    /// What one of the timeline's steps does where it stands.
    pub fn verdict_on(&self, step: usize) -> Verdict<'a> {
        self.judge(&self.steps()[step], self.point_before(step))
    }

    /// What a step does if it runs at that point. It need not be one of the timeline's own.
    pub fn judge(&self, step: &Step<'a>, point: Point) -> Verdict<'a> {
        let behaviour = step.behaviour();
        let mut judge = Judge { timeline: self, verdict: Verdict::default(), entered: FxHashSet::default(), point };
        judge.run(&behaviour.now, &Frame { point, via: None, arguments: Vec::new() });
        judge.spread_to_originals(step);
        let mut verdict = judge.verdict;
        if behaviour.has_magic {
            verdict.effect = Some(Effect::HasMagic);
        } else if step.kind == StatementKind::Compound && reads_module_name(step) {
            verdict.effect = Some(Effect::RunsOnlyInScript);
        }
        verdict
    }

    fn behaviour(&self, step: usize) -> &'a Behaviour {
        self.steps()[step].behaviour()
    }

    fn is_constant(&self, name: &str, point: Point) -> bool {
        self.definition(name, point).is_some_and(|step| self.behaviour(step).binds_constant)
    }

    /// The import that the name stands for, if it is a library's.
    fn library_import(&self, name: &str, point: Point) -> Option<&'a Import> {
        self.steps()[self.definition(name, point)?].import_of(name)
    }

    /// The methods of that name in the classes that are current here or were defined by earlier lessons.
    fn methods_named(&self, name: &str, point: Point) -> Vec<(usize, &'a Function)> {
        let Some(all) = self.methods.get_or_init(|| self.index_methods()).get(name) else { return Vec::new() };
        let count =
            all.partition_point(|&(class, _)| class < point.before && self.steps()[class].lesson <= point.lesson);
        let mut methods = Vec::new();
        for &(class, nth) in all[..count].iter().rev().take(MOST_METHODS) {
            if self.is_current_class(class, point) {
                methods.push((class, &self.behaviour(class).functions[nth]));
            }
        }
        methods
    }

    fn index_methods(&self) -> MethodIndex {
        let mut index = MethodIndex::default();
        for (class, step) in self.steps().iter().enumerate() {
            if step.is_class() {
                for (nth, method) in step.behaviour().functions.iter().enumerate() {
                    index.entry(method.name.clone()).or_default().push((class, nth));
                }
            }
        }
        index
    }

    /// Whether its name still stands for it, or for a class that extends it, as in `class Net(Net)`.
    fn is_current_class(&self, class: usize, point: Point) -> bool {
        let Some(name) = self.behaviour(class).defined.first() else { return false };
        let Some(current) = self.definition(name, self.point_for(class, point)) else { return false };
        current == class || self.behaviour(current).bases.contains(name)
    }

    /// Where a definition looks its names up when it is called at `point`. Another lesson has run to its end by then.
    fn point_for(&self, definition: usize, point: Point) -> Point {
        let lesson = self.steps()[definition].lesson;
        if lesson == point.lesson { point } else { Point::end_of(lesson) }
    }
}

fn reads_module_name(step: &Step) -> bool {
    step.names.iter().any(|name| name.text == "__name__" && !name.is_deferred)
}

struct Judge<'t, 'a> {
    timeline: &'t Timeline<'a>,
    verdict: Verdict<'a>,
    /// Each function that has been run, with its arguments and the depth.
    entered: FxHashSet<(*const Function, Arguments<'a>, usize)>,
    /// Just before the statement.
    point: Point,
}

/// Where actions take place.
struct Frame<'a> {
    point: Point,
    /// The definition that the actions are in.
    via: Option<usize>,
    arguments: Arguments<'a>,
}

/// Parameters, each with the statement's global name that it stands for.
type Arguments<'a> = Vec<(&'a str, &'a str)>;

impl<'a> Judge<'_, 'a> {
    fn note_effect(&mut self, effect: Effect) {
        if self.verdict.effect.is_none() {
            self.verdict.effect = Some(effect);
        }
    }

    /// The global name of the statement's lesson that a root stands for.
    fn global_name(&self, root: &'a Root, frame: &Frame<'a>) -> Option<&'a str> {
        match root {
            Root::Global(name) if frame.point.lesson == self.point.lesson => Some(name),
            Root::Local(name) => {
                let (_, global) = frame.arguments.iter().find(|(parameter, _)| parameter == name)?;
                Some(global)
            }
            Root::Global(_) | Root::Fresh => None,
        }
    }

    fn note_change(&mut self, root: &'a Root, mut evidence: Evidence, frame: &Frame<'a>) {
        if let Root::Global(name) = root
            && let Some(import) = self.timeline.library_import(name, frame.point)
        {
            self.note_effect(Effect::ChangesSetting(import.qualified()));
            evidence = Evidence::Imported;
        }
        let Some(name) = self.global_name(root, frame) else { return };
        // A function can rebind a constant of the lesson, but not change one that it is given.
        if root.global().is_some() {
            self.verdict.changes.push(Change { name, via: frame.via, evidence });
        } else if !self.timeline.is_constant(name, self.point) {
            self.verdict.changes.push(Change { name, via: None, evidence });
        }
    }

    fn note_change_of_first_argument(&mut self, call: &'a Call, frame: &Frame<'a>) {
        if let Some(first) = call.arguments.first() {
            self.note_change(&first.root, Evidence::Known, frame);
        }
    }

    /// What changes an alias changes the original.
    fn spread_to_originals(&mut self, step: &Step<'a>) {
        let mut next = 0;
        while let Some(&change) = self.verdict.changes.get(next) {
            next += 1;
            let Some((binder, point)) = self.assignment_of(change.name, step) else { continue };
            for alias in &binder.aliases {
                if alias.name != change.name || self.timeline.is_constant(&alias.original, point) {
                    continue;
                }
                let evidence = if change.evidence == Evidence::Known { alias.evidence } else { change.evidence };
                let spread = Change { name: &alias.original, via: change.via, evidence };
                if !self.verdict.changes.contains(&spread) {
                    self.verdict.changes.push(spread);
                }
            }
        }
    }

    /// The statement that last chose the name's object, which `x += 1` does not, and the point before it.
    fn assignment_of(&self, name: &str, running: &Step<'a>) -> Option<(&'a Behaviour, Point)> {
        if running.kind != StatementKind::Other && running.binds(name) {
            return Some((running.behaviour(), self.point));
        }
        let step = self.timeline.last_assignment(name, self.point)?;
        Some((self.timeline.behaviour(step), self.timeline.point_before(step)))
    }

    fn run(&mut self, actions: &'a Actions, frame: &Frame<'a>) {
        if actions.awaits && frame.via.is_none() {
            self.note_effect(Effect::Awaits);
        }
        for root in &actions.stores {
            self.note_change(root, Evidence::Known, frame);
        }
        for call in &actions.calls {
            self.call(call, frame);
            if !call.is_decorator() && !known::keeps_functions(call.name()) {
                self.call_arguments(call, frame);
            }
        }
    }

    fn call(&mut self, call: &'a Call, frame: &Frame<'a>) {
        if call.is_dotted_name
            && let Some(name) = call.root.global()
            && let Some(import) = self.timeline.library_import(name, frame.point)
        {
            return self.call_import(import, call, frame);
        }
        if !call.path.is_empty() {
            return self.call_method(call, frame);
        }
        let Some(name) = call.root.global() else { return };
        if !call.is_dotted_name {
            return self.note_effect(Effect::CallsItemOf(name.into()));
        }
        match self.timeline.definition(name, frame.point) {
            Some(class) if self.timeline.behaviour(class).is_class => self.construct(class, call, frame),
            Some(definition) => self.call_definition(definition, call, frame),
            None if python::is_builtin(name) => self.call_builtin(name, call, frame),
            // An `import *` may have supplied it.
            None => self.call_library(name, call, frame),
        }
    }

    /// What is handed over, as in `map(show, rows)`, is likely to be called.
    fn call_arguments(&mut self, call: &'a Call, frame: &Frame<'a>) {
        for argument in call.arguments.iter().filter(|argument| argument.is_bare_name) {
            let Some(name) = argument.root.global() else { continue };
            match self.timeline.definition(name, frame.point) {
                Some(step) if !self.timeline.behaviour(step).is_class && !self.only_wraps(call, frame) => {
                    self.enter_all(step, 1, frame);
                }
                None if !known::is_pure_builtin(name) => self.note_effect(Effect::of_call(name)),
                _ => {}
            }
        }
    }

    /// `timed(fib)` calls a lesson function that builds another function, and calls none.
    fn only_wraps(&self, call: &Call, frame: &Frame) -> bool {
        let Some(name) = call.root.global() else { return false };
        let Some(definition) = self.timeline.definition(name, frame.point) else { return false };
        let Some(callee) = self.timeline.behaviour(definition).functions.first() else { return false };
        callee.levels.len() > 1 && !callee.calls_inner
    }

    fn call_import(&mut self, import: &Import, call: &'a Call, frame: &Frame<'a>) {
        let mut name = import.qualified();
        for attribute in &call.path {
            name.push('.');
            name.push_str(attribute);
        }
        self.call_library(&name, call, frame);
        // After `from words import vocab`, `vocab.update(…)` changes `vocab`. A module's `np.append(…)` changes nothing.
        if import.member.is_some()
            && call.path.last().is_some_and(|method| known::is_container_change(method))
            && let Some(name) = self.global_name(&call.root, frame)
        {
            self.verdict.changes.push(Change { name, via: frame.via, evidence: Evidence::Imported });
        }
    }

    fn call_library(&mut self, name: &str, call: &'a Call, frame: &Frame<'a>) {
        if known::changes_first_argument(name) {
            self.note_change_of_first_argument(call, frame);
        }
        for argument in &call.arguments {
            if argument.keyword.as_deref() == Some("out") {
                self.note_change(&argument.root, Evidence::Known, frame);
            }
        }
        let is_harmless = if call.is_decorator() {
            !known::is_active_decorator(known::last_word(name))
        } else {
            known::is_pure_library(name)
        };
        if !is_harmless {
            self.note_effect(Effect::of_call(name));
        }
    }

    fn call_builtin(&mut self, name: &str, call: &'a Call, frame: &Frame<'a>) {
        if known::changes_first_argument(name) {
            self.note_change_of_first_argument(call, frame);
        }
        if !known::is_pure_builtin(name) {
            self.note_effect(Effect::of_call(name));
        }
    }

    /// Calls what a step of the lesson bound, if that is not a class.
    fn call_definition(&mut self, definition: usize, call: &'a Call, frame: &Frame<'a>) {
        let behaviour = self.timeline.behaviour(definition);
        let depth = if call.kind == CallKind::DecoratorFactory { 2 } else { 1 };
        for function in &behaviour.functions {
            let arguments = self.arguments_for(function, None, call, frame);
            self.enter(definition, function, arguments, depth, frame);
        }
        if self.timeline.steps()[definition].kind == StatementKind::Definition {
            return self.run_wrappers(definition, frame);
        }
        let is_plain_class = behaviour.now.calls.iter().any(|maker| known::makes_plain_class(maker.name()));
        if behaviour.functions.is_empty() && !is_plain_class {
            self.note_effect(Effect::CallsValue(call.name().into()));
        }
    }

    /// Calling a decorated function runs the wrappers that its decorators made.
    fn run_wrappers(&mut self, definition: usize, frame: &Frame<'a>) {
        let point = self.timeline.point_before(definition);
        for call in &self.timeline.behaviour(definition).now.calls {
            if call.is_decorator()
                && let Some(name) = call.root.global()
                && let Some(decorator) = self.timeline.definition(name, point)
            {
                self.enter_all(decorator, EVERY_LEVEL, frame);
            }
        }
    }

    fn construct(&mut self, class: usize, call: &'a Call, frame: &Frame<'a>) {
        let mut waiting = vec![class];
        let mut seen = FxHashSet::default();
        while let Some(class) = waiting.pop() {
            if !seen.insert(class) {
                continue;
            }
            let behaviour = self.timeline.behaviour(class);
            for method in &behaviour.functions {
                if ["__init__", "__new__", "__post_init__"].contains(&method.name.as_str()) {
                    let arguments = self.arguments_for(method, Some(&Root::Fresh), call, frame);
                    self.enter(class, method, arguments, 1, frame);
                }
            }
            for base in &behaviour.bases {
                waiting.extend(self.timeline.definition(base, self.timeline.point_before(class)));
            }
        }
    }

    /// The type of the object is not known, so every method of that name in the lesson's classes may be the one.
    fn call_method(&mut self, call: &'a Call, frame: &Frame<'a>) {
        let name = call.name();
        let own = if name.starts_with("__") { Vec::new() } else { self.timeline.methods_named(name, frame.point) };
        for &(class, method) in &own {
            let arguments = self.arguments_for(method, Some(&call.root), call, frame);
            self.enter(class, method, arguments, 1, frame);
        }
        // A method that is used as a decorator registers the function with its object.
        if call.is_decorator() {
            self.note_change(&call.root, Evidence::Known, frame);
        } else if let Some(evidence) = known::change_by_method(name, !own.is_empty()) {
            self.note_change(&call.root, evidence, frame);
        }
        if name == "shuffle" {
            self.note_change_of_first_argument(call, frame);
        }
        if own.is_empty() && !call.is_decorator() && !known::is_harmless_method(name) {
            self.note_effect(Effect::of_call(&format!(".{name}")));
        }
    }

    /// Which of a function's parameters a call gives a global value to. A method's call comes with its object.
    fn arguments_for(
        &self,
        function: &'a Function,
        object: Option<&'a Root>,
        call: &'a Call,
        frame: &Frame<'a>,
    ) -> Arguments<'a> {
        let mut parameters = function.parameters.iter();
        let mut arguments = Vec::new();
        if let Some(object) = object
            && let Some(parameter) = parameters.next()
            && let Some(global) = self.global_name(object, frame)
        {
            arguments.push((parameter.as_str(), global));
        }
        for argument in &call.arguments {
            let parameter = match &argument.keyword {
                Some(keyword) => Some(keyword),
                None => parameters.next(),
            };
            if let Some(parameter) = parameter
                && let Some(global) = self.global_name(&argument.root, frame)
            {
                arguments.push((parameter.as_str(), global));
            }
        }
        arguments
    }

    /// Runs each function of a definition, with arguments that are not known.
    fn enter_all(&mut self, definition: usize, depth: usize, outer: &Frame<'a>) {
        for function in &self.timeline.behaviour(definition).functions {
            self.enter(definition, function, Vec::new(), depth, outer);
        }
    }

    /// Runs a lesson function, down to `depth` levels of inner functions.
    fn enter(
        &mut self,
        definition: usize,
        function: &'a Function,
        arguments: Arguments<'a>,
        depth: usize,
        outer: &Frame<'a>,
    ) {
        if self.entered.len() >= REACH {
            return self.note_effect(Effect::CallsTooMany);
        }
        if !self.entered.insert((function, arguments.clone(), depth)) {
            return;
        }
        let frame = Frame { point: self.timeline.point_for(definition, outer.point), via: Some(definition), arguments };
        let depth = if function.calls_inner { EVERY_LEVEL } else { depth };
        for actions in function.levels.iter().take(depth) {
            self.run(actions, &frame);
        }
    }
}
