//! Systems in a lesson's code: three or more components that call each other.

use std::ops::Range;

use arcwright_lesson::python::{Act, Code, Statement};
use arcwright_lesson::{Lesson, Place, exercise, regex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::read::section_of;
use super::{Component, SkeletonSpec, Stub};
use crate::{Candidate, Spec, slug, syntax};

/// With more, the table is no longer an overview.
const MOST_COMPONENTS: usize = 10;

struct Definition<'a> {
    name: &'a str,
    cell: usize,
    code: &'a Code,
    statement: &'a Statement,
}

impl Definition<'_> {
    /// The other names that its body calls.
    fn callees(&self) -> impl Iterator<Item = &str> {
        let calls = self.statement.names.iter().filter(|it| it.is_deferred && it.act == Act::Use && it.is_called);
        calls.map(|it| it.text.as_str()).filter(|name| *name != self.name)
    }

    /// A function that only shows or fetches something is no stage that data passes through.
    fn gives_something(&self) -> bool {
        let text = &self.code.text[self.statement.range.clone()];
        regex!(r"\breturn \S").is_match(text)
            && !regex!(r"^(?:_|plot|show|print|display|draw|download|visuali|test_|assign|load_weights)")
                .is_match(self.name)
    }
}

/// The largest first. Each has one component that runs the others, and so stays as it is in the skeleton.
pub(super) fn systems(lesson: &Lesson, cells: Range<usize>) -> Vec<SkeletonSpec> {
    let is_listed =
        |name: &str| lesson.scaffolds().skeletons.iter().flat_map(|it| &it.rows).any(|row| row.name == name);
    let (mut all, mut places): (Vec<Definition>, FxHashMap<&str, usize>) = Default::default();
    for (cell, code) in lesson.all_code().filter(|(cell, _)| cells.contains(cell) && !lesson.role(*cell).is_helper()) {
        for statement in code.statements.iter().filter(|it| exercise::stub(code, it).is_none()) {
            let found = statement.definition.as_ref().map(|it| Definition { name: &it.name, cell, code, statement });
            if let Some(found) =
                found.filter(|it| it.gives_something() && !is_listed(it.name) && !places.contains_key(it.name))
            {
                places.insert(found.name, all.len());
                all.push(found);
            }
        }
    }
    let called: FxHashSet<&str> = all.iter().flat_map(Definition::callees).collect();
    let roots = all.iter().filter(|root| !called.contains(root.name));
    let mut systems: Vec<SkeletonSpec> = roots
        .filter_map(|root| {
            let mut members = vec![root];
            while members.len() <= MOST_COMPONENTS {
                let is_new = |name: &&str| members.iter().all(|own| own.name != *name);
                let callees = members.iter().flat_map(|it| it.callees()).filter(is_new);
                let Some(&next) = callees.filter_map(|name| places.get(name)).min() else { break };
                members.push(&all[next]);
            }
            members.sort_by_key(|it| (it.cell, it.statement.range.start));
            (3..=MOST_COMPONENTS).contains(&members.len()).then(|| spec_of(lesson, root, &members)).flatten()
        })
        .collect();
    systems.sort_by_key(|it| std::cmp::Reverse(it.components.len()));
    systems
}

fn spec_of(lesson: &Lesson, root: &Definition, members: &[&Definition]) -> Option<SkeletonSpec> {
    let components = members.iter().map(|member| {
        let is_root = member.name == root.name;
        Some(Component {
            stub: if is_root { Stub::Own } else { Stub::PassThrough },
            value: if is_root { root.code.text[root.statement.range.clone()].into() } else { String::new() },
            real_behavior: member.statement.definition.as_ref()?.summary.clone().unwrap_or_default(),
            section: section_of(lesson, member.cell),
            ..Component::of(member.code, member.name)?
        })
    });
    let components: Vec<Component> = components.collect::<Option<_>>()?;
    // The lesson's own first use of it shows how it is called.
    let calls = || {
        lesson
            .all_code()
            .filter(|(cell, _)| *cell >= root.cell)
            .flat_map(|(_, code)| syntax::calls(code).into_iter().map(move |it| (code, it)))
    };
    let first = calls().find(|(_, call)| call.callee == root.name && !call.is_deferred);
    let method = components.iter().find(|it| it.name == root.name)?.class.as_ref().map(|class| class.method.as_str());
    let (system, sample) = match (first, method) {
        (Some((code, call)), Some(method)) => {
            let instance = regex!(r"(\w+) *= *$")
                .captures(&code.text[..call.range.start])
                .map(|it| it[1].to_owned())
                .unwrap_or_default();
            let suffix = if ["forward", "__call__"].contains(&method) { String::new() } else { format!(".{method}") };
            let used = calls().find(|(_, call)| call.callee == format!("{instance}{suffix}"));
            (
                format!("{}{suffix}", &code.text[call.range]),
                used.and_then(|(_, call)| call.arguments.into_iter().next()),
            )
        }
        (Some((_, call)), None) => {
            let others = call
                .arguments
                .iter()
                .skip(1)
                .cloned()
                .chain(call.keywords.iter().map(|(key, value, _)| format!("{key}={value}")));
            let others: String = others.map(|argument| format!(", {argument}")).collect();
            (
                if others.is_empty() {
                    root.name.into()
                } else {
                    format!("(lambda first: {}(first{others}))", root.name)
                },
                call.arguments.first().cloned(),
            )
        }
        (None, method) => (format!("{}{}", root.name, if method.is_some() { "()" } else { "" }), None),
    };
    let section = lesson
        .section_at(Place::before(members[0].cell))
        .map(|it| &lesson.sections()[it])
        .filter(|it| it.depth > 0 && it.start.offset == 0);
    let after = section.map_or(members[0].cell, |section| section.start.cell);
    Some(SkeletonSpec {
        name: root.name.into(),
        after,
        sample: sample.unwrap_or_default(),
        system,
        components,
        ..SkeletonSpec::default()
    })
}

/// `relu` and `Relu`: the lesson builds the system twice, and one table would mix the two.
fn has_two_versions(spec: &SkeletonSpec) -> bool {
    let rows = &spec.components;
    rows.iter().any(|row| rows.iter().any(|other| other.name != row.name && other.name.eq_ignore_ascii_case(&row.name)))
}

pub(crate) fn candidates(lesson: &Lesson) -> Vec<Candidate> {
    let listed = |names: Vec<String>| names.join(", ");
    let untabled = lesson.scaffolds().skeletons.iter().filter(|it| it.table.is_none()).map(|skeleton| {
        let pairs = skeleton
            .rows
            .iter()
            .filter_map(|row| Some(format!("`{}` by `{}` in cell {}", row.stub.as_ref()?.1, row.name, row.real? + 1)));
        let evidence = format!(
            "cell {} is a skeleton, whose stubs are replaced: {}",
            skeleton.cell() + 1,
            listed(pairs.collect())
        );
        (
            format!("Give the `{}` skeleton its component table", skeleton.name),
            evidence,
            SkeletonSpec::read(lesson, skeleton),
        )
    });
    // Components that all stand in one cell are met at once already.
    let is_spread = |spec: &SkeletonSpec| spec.components.iter().any(|row| row.section != spec.components[0].section);
    // A training loop and its bookkeeping are steps of a recipe, and no architecture.
    let is_architecture = |spec: &SkeletonSpec| !regex!(r"^(?:train|fit|eval|main$|test|bench)").is_match(&spec.name);
    // One function that calls a second, which calls a third, is an algorithm.
    let is_system = |spec: &SkeletonSpec| {
        let root = spec.components.iter().find(|row| row.name == spec.name).and_then(|row| Code::read(&row.value));
        let names = || root.iter().flat_map(|code| &code.statements).flat_map(|it| &it.names);
        let is_called = |row: &&Component| names().any(|it| it.is_called && it.text == row.name.as_str());
        spec.components.len() > 3 || spec.components.iter().filter(is_called).count() > 1
    };
    // A skeleton of an exercise would put its answer before the lesson.
    let is_answer = |spec: &SkeletonSpec| {
        let mut solutions = lesson.all_code().filter(|(cell, _)| lesson.role(*cell).holds_answer());
        solutions.any(|(_, code)| code.definitions().any(|it| it.name == spec.name))
    };
    let found = systems(lesson, 0..lesson.cells().len())
        .into_iter()
        .filter(is_architecture)
        .filter(is_system)
        .filter(|spec| !is_answer(spec))
        .filter(|spec| !has_two_versions(spec))
        .filter(is_spread)
        .take(1)
        .filter(|_| lesson.scaffolds().skeletons.is_empty())
        .map(|spec| {
            let names =
                spec.components.iter().filter(|it| it.name != spec.name).map(|it| format!("`{}`", it.name)).collect();
            (
                format!("Show `{}` whole before its parts", spec.name),
                format!("it is built of {}, which the reader meets one by one", listed(names)),
                spec,
            )
        });
    let candidate = |(title, evidence, spec): (String, String, SkeletonSpec)| Candidate {
        id: format!("skeleton-{}", slug(&spec.name)),
        cell: spec.after + 1,
        title,
        evidence,
        spec: Spec::Skeleton(spec),
    };
    untabled.chain(found).map(candidate).collect()
}
