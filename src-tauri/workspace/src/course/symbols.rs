//! Which module of a course defines each function or class, and which ones use it without defining it.

use std::sync::Arc;

use arcwright_course::shared_code::is_accumulated;
use arcwright_lesson::Lesson;
use arcwright_lesson::needs::Timeline;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SymbolPath {
    pub name: String,
    /// Modules, by their place in the course.
    pub defined_in: Vec<usize>,
    pub used_in: Vec<usize>,
}

impl SymbolPath {
    /// The modules that use it before any defines it.
    pub(crate) fn too_early(&self) -> impl Iterator<Item = usize> {
        self.used_in.iter().copied().filter(|user| self.defined_in.iter().all(|it| it > user))
    }
}

/// In the order of their first definitions. `None` stands for a lesson that could not be read.
pub fn paths(lessons: &[Option<Arc<Lesson>>]) -> Vec<SymbolPath> {
    let readable = || lessons.iter().enumerate().filter_map(|(place, lesson)| Some((place, lesson.as_deref()?)));
    let (mut all, mut index_of): (Vec<SymbolPath>, FxHashMap<&str, usize>) = Default::default();
    for (place, lesson) in readable() {
        for definition in
            lesson.all_code().flat_map(|(_, code)| code.definitions()).filter(|it| !it.name.starts_with('_'))
        {
            let index = *index_of.entry(&definition.name).or_insert(all.len());
            all.extend(
                (index == all.len()).then(|| SymbolPath { name: definition.name.clone(), ..SymbolPath::default() }),
            );
            if all[index].defined_in.last() != Some(&place) {
                all[index].defined_in.push(place);
            }
        }
    }
    for (place, lesson) in readable() {
        let imports = lesson.all_code().flat_map(|(_, code)| &code.statements).flat_map(|it| &it.imports);
        let mut used: FxHashSet<&str> =
            imports.filter(|it| is_accumulated(&it.module)).filter_map(|it| it.member.as_deref()).collect();
        Timeline::of(lesson).visit_uses(|found| used.extend(found.sees.is_none().then_some(found.name.text.as_str())));
        for &index in used.into_iter().filter_map(|name| index_of.get(name)) {
            if !all[index].defined_in.contains(&place) {
                all[index].used_in.push(place);
            }
        }
    }
    all
}
