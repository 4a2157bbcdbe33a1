//! The web pages and sites of a course that are at their usual places, and how to make each again.

use std::path::{Path, PathBuf};

use arcwright_render::reader::Assets;

use super::html::{Edition, HtmlOptions};
use super::site::{is_wanted, only_arc, site};
use super::{Handout, Open, from_root};
use crate::course::{Course, Module};
use crate::{Result, containment};

pub(super) struct Published<'a> {
    pub path: PathBuf,
    /// `None` for a site.
    lesson: Option<&'a Path>,
    options: HtmlOptions,
}

pub(super) fn find(course: &Course) -> Vec<Published<'_>> {
    let mut found: Vec<Published> = Vec::new();
    for usual in [false, true].map(|is_for_students| HtmlOptions { is_for_students, ..HtmlOptions::default() }) {
        let path = usual.default_site(&course.root);
        let page_of = |lesson: &PathBuf| path.join(from_root(&course.root, lesson).with_extension("html"));
        // Pages of other arcs may be left from an earlier export, with other options.
        let only = only_arc(&path);
        let modules = course.arcs.iter().filter(|arc| is_wanted(arc, only)).flat_map(|arc| &arc.modules);
        let mut lessons = modules.flat_map(Module::notebooks);
        let options = lessons.find_map(|lesson| HtmlOptions::of_page(&page_of(lesson)));
        found.extend(options.map(|options| Published { path, lesson: None, options }));
        for lesson in course.notebooks() {
            for path in [usual.default_page(&course.root, lesson), usual.beside(lesson)] {
                // `a-student.html` is the page of `a-student.ipynb` if there is one, and not the students' page of `a`.
                let options = HtmlOptions::of_page(&path).filter(|_| found.iter().all(|it| it.path != path));
                found.extend(options.map(|options| Published { path, lesson: Some(lesson), options }));
            }
        }
    }
    found
}

impl Published<'_> {
    pub fn remake(&self, course: &Course, assets: Assets, open: Open) -> Result<Handout> {
        containment::require(&course.root, &self.path)?;
        let Some(lesson) = self.lesson else {
            return site(course, only_arc(&self.path), &self.path, self.options, assets, open);
        };
        Ok(vec![Edition::new(open(lesson)?, lesson, self.options)?.alone(self.path.clone(), assets)?].into())
    }
}
