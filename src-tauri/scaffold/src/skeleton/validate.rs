//! What a spec must satisfy before any cell is written.

use arcwright_lesson::needs::Timeline;
use arcwright_lesson::python::Code;
use arcwright_lesson::scaffolds::skeleton::definition;
use arcwright_lesson::{Lesson, regex};

use super::edit::renamed;
use super::read::find_section;
use super::{SkeletonSpec, Stub};

impl SkeletonSpec {
    /// The spec with its names trimmed and its own code renamed, if all of it makes sense.
    pub(super) fn checked(&self, lesson: &Lesson, is_generated: bool) -> Result<Self, String> {
        let mut spec = self.clone();
        let parses = |what: &str, source: &str| match Code::read(source).and_then(|code| code.error) {
            Some(error) => Err(format!("{what} does not parse: {}", error.message)),
            None => Ok(()),
        };
        if is_generated && self.sample.trim().is_empty() {
            return Err("it needs a sample input".into());
        }
        parses(
            "the sample input",
            &format!("x = {}", if self.sample.trim().is_empty() { "0" } else { self.sample.trim() }),
        )?;
        parses("the system", &format!("{}(x)", self.system.trim()))?;
        let renames: Vec<(&str, &str)> = self
            .components
            .iter()
            .filter_map(|it| Some((it.was.as_deref()?, it.name.trim())).filter(|(old, new)| old != new))
            .collect();
        if let Some((old, new)) = renames.iter().find(|(_, new)| Timeline::of(lesson).binds(new)) {
            return Err(format!("`{old}` cannot be renamed to `{new}`, which the lesson already has"));
        }
        for (old, new) in renames {
            spec.system = renamed(&spec.system, old, new);
            spec.flow.iter_mut().filter(|it| *it == old).for_each(|it| *it = new.into());
            spec.components
                .iter_mut()
                .filter(|it| it.stub == Stub::Own)
                .for_each(|it| it.value = renamed(&it.value, old, new));
        }
        for (nth, row) in spec.components.iter_mut().enumerate() {
            row.name = row.name.trim().into();
            if !regex!(r"^[^\W\d]\w*$").is_match(&row.name)
                || self.components[..nth].iter().any(|other| other.name.trim() == row.name)
            {
                return Err(format!("“{}” is not a Python name, or is there twice", row.name));
            }
            parses(&format!("the stub of `{}`", row.name), &row.stub_code())?;
            parses(&format!("the real code of `{}`", row.name), &row.real)?;
            for code in [row.stub_code(), row.fill_in()].iter().filter(|_| !self.has_stand_ins()) {
                definition(&Code::read(code).ok_or("this is not Python")?, &row.name)
                    .ok_or(format!("the code in the row of `{0}` must define `{0}`", row.name))?;
            }
            let is_required = |class: &super::Class| regex!(r"^\s*\w+\s*(?::[^=,]*)?(?:,|$)").is_match(&class.init);
            if self.system.trim().is_empty()
                && !self.existing
                && !self.has_stand_ins()
                && row.class.as_ref().is_some_and(is_required)
            {
                return Err(format!(
                    "`{}` takes arguments when it is made, so the system must say how to make it",
                    row.name
                ));
            }
            if !row.section.is_empty() && !self.existing && find_section(lesson, &row.section).is_none() {
                return Err(format!("the lesson has no section “{}”", row.section));
            }
        }
        Ok(spec)
    }
}
