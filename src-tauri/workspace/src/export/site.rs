//! A course as a small site: an index, a page for each notebook, and the toolkits.

use std::path::{Path, PathBuf};

use arcwright_export::{stamp, student};
use arcwright_lesson::links::local_path;
use arcwright_lesson::{Warning, metadata};
use arcwright_render::reader::{self, Assets, CourseLinks, Entry, Group, Link};
use rayon::prelude::*;

use super::html::{Edition, HtmlOptions, PlaceInSite};
use super::{Artifact, Handout, LessonCache, Open, answers, arc_toolkit, from_root, handout, without_output};
use crate::course::{Course, CourseArc, Module};
use crate::{Error, Result, files};

const INDEX: &str = "index.html";
/// Before its stamp, the index of a site of one arc says which.
const ARC_NOTE: &str = "<!-- arcwright-arc 1 ";

struct SitePage {
    edition: Edition,
    /// For links to it.
    title: String,
    /// From the top of the site.
    path: PathBuf,
}

struct Site<'a> {
    course: &'a Course,
    output: &'a Path,
    title: String,
    pages: Vec<SitePage>,
    /// Where the course keeps those that have a page.
    toolkits: Vec<PathBuf>,
    assets: Assets,
}

/// Fails if any lesson is refused.
pub fn site(
    course: &Course,
    only: Option<u32>,
    output: &Path,
    options: HtmlOptions,
    assets: Assets,
    open: Open,
) -> Result<Handout> {
    handout::refuse_as_output(course, output)?;
    let course = without_output(course, output);
    let (course, mut warnings) = if options.is_for_students {
        answers::for_students(&course)
    } else {
        let warnings = crate::course::set_aside_warnings(&course, |_| true);
        (course, warnings)
    };
    let (course, cache) = (&course, LessonCache::new(open));
    let open: Open = &|path| cache.open(path);
    let arcs: Vec<usize> = (0..course.arcs.len()).filter(|&arc| is_wanted(&course.arcs[arc], only)).collect();
    if arcs.is_empty() {
        let what = only.map_or(String::new(), |number| format!(" of arc {number}"));
        return Err(Error::in_file(&course.root, format!("there is no lesson{what} here")));
    }
    let modules = arcs.iter().flat_map(|&arc| &course.arcs[arc].modules);
    let lessons: Vec<&PathBuf> = modules.flat_map(Module::notebooks).collect();
    let editions: Vec<_> = lessons.par_iter().map(|path| Edition::new(open(path)?, path, options)).collect();
    handout::refuse_all(editions.iter().filter_map(|it| it.as_ref().err()).map(Error::to_string))?;
    let pages = pages(&course.root, editions.into_iter().flatten().collect());
    let by_folder = || crate::course::names::title(&files::name_of(&files::absolute(&course.root)));
    let title = crate::planning::title_in(&course.root).unwrap_or_else(by_folder);

    let mut shown = Vec::new();
    for &arc in &arcs {
        let toolkit = arc_toolkit(course, arc, open)?;
        let leaks = if options.is_for_students { leaks(&toolkit, open)? } else { Vec::new() };
        let is_shown = leaks.is_empty() && toolkit.symbols.iter().any(|it| it.exported);
        for mut leak in leaks {
            leak.message += ", and is left out";
            warnings.push(leak);
        }
        shown.push(is_shown.then_some(toolkit));
    }
    let toolkits = shown.iter().flatten().map(|it| it.path.clone()).collect();
    let site = Site { course, output, title, pages, toolkits, assets };

    let mut artifacts: Vec<Artifact> = site.pages.par_iter().map(|page| site.lesson(page)).collect();
    let mut groups = Vec::new();
    for (arc, toolkit) in arcs.into_iter().zip(shown) {
        let link = toolkit.map(|toolkit| site.add_toolkit(toolkit, &mut artifacts));
        groups.push(site.group(&course.arcs[arc], link));
    }
    let note = only.map(|number| format!("{ARC_NOTE}{number} -->")).unwrap_or_default();
    artifacts.insert(0, site.own_page(Path::new(INDEX), &(reader::index(&site.title, &groups, assets) + &note)));
    Handout::in_folder(output, artifacts, warnings)
}

pub(super) fn is_wanted(arc: &CourseArc, only: Option<u32>) -> bool {
    only.is_none_or(|only| only == arc.number_or_zero())
}

/// The arc that the site in a folder was limited to.
pub(super) fn only_arc(folder: &Path) -> Option<u32> {
    files::read_text(&folder.join(INDEX)).ok()?.rsplit_once(ARC_NOTE)?.1.split_once(" -->")?.0.parse().ok()
}

/// Gives each a title and a path that no other has.
fn pages(root: &Path, editions: Vec<Edition>) -> Vec<SitePage> {
    let own_path = |edition: &Edition| from_root(root, &edition.source).with_extension("html");
    let all: Vec<(String, PathBuf)> = editions.iter().map(|it| (it.title(), own_path(it))).collect();
    let page = |(edition, (title, path)): (Edition, &(String, PathBuf))| {
        // Some courses open every lesson with the name of the course, and some name every file alike.
        let namesakes = || all.iter().filter(|(other, at)| other == title && at != path);
        let shares_file_name = namesakes().any(|(_, other)| other.file_name() == path.file_name());
        let name = if shares_file_name { between(Path::new(INDEX), path) } else { files::name_of(path) };
        let title = match namesakes().next() {
            Some(_) => format!("{title}: {}", name.trim_end_matches(".html").replace('_', " ")),
            None => title.clone(),
        };
        let is_index = path.as_os_str().eq_ignore_ascii_case(INDEX);
        let mut spare = (1..).map(|times| PathBuf::from(format!("index{}.html", "-lesson".repeat(times))));
        let is_free = |name: &PathBuf| all.iter().all(|(_, other)| !other.as_os_str().eq_ignore_ascii_case(name));
        let path = is_index.then(|| spare.find(is_free)).flatten().unwrap_or_else(|| path.clone());
        SitePage { edition, title, path }
    };
    editions.into_iter().zip(&all).map(page).collect()
}

fn leaks(toolkit: &Artifact, open: Open) -> Result<Vec<Warning>> {
    let leak = |path: &PathBuf| Ok(answers::given_away(toolkit, path, &student::hidden_names(&*open(path)?)));
    toolkit.sources.iter().map(leak).filter_map(Result::transpose).collect()
}

impl Site<'_> {
    fn page_of(&self, lesson: &Path) -> Option<&SitePage> {
        self.pages.iter().find(|page| page.edition.source == lesson)
    }

    fn home(&self, from: &Path) -> Link {
        Link { title: self.title.clone(), path: between(from, Path::new(INDEX)) }
    }

    fn lesson(&self, page: &SitePage) -> Artifact {
        let mains: Vec<&SitePage> = self.course.modules().filter_map(|it| self.page_of(&it.main)).collect();
        let source = &page.edition.source;
        let module = self.course.modules().find(|module| module.holds(source));
        let at = mains.iter().position(|it| module.is_some_and(|module| module.main == it.edition.source));
        // A companion comes after its main lesson.
        let before = at.and_then(|at| if mains[at].path == page.path { at.checked_sub(1) } else { Some(at) });
        let link = |at: Option<usize>| Some(mains.get(at?)?.link(&page.path));
        let links =
            CourseLinks { home: self.home(&page.path), previous: link(before), next: link(at.map(|at| at + 1)) };
        let place = PlaceInSite { course: &self.course.root, links, find_page: &|url| self.follow(page, url) };
        let artifact = page.edition.artifact(self.output.join(&page.path), Some(&place), self.assets);
        Artifact { within: self.output.into(), ..artifact }
    }

    /// A link to a notebook or a toolkit of the course leads to its page.
    fn follow(&self, from: &SitePage, url: &str) -> Option<String> {
        let file = files::folder_of(&from.edition.source).join(local_path(url)?);
        if !files::is_notebook(&file) {
            let toolkit =
                self.toolkits.iter().find(|it| crate::containment::real(it) == crate::containment::real(&file))?;
            let page = from_root(&self.course.root, toolkit).with_added_extension("html");
            return Some(reader::address(&between(&from.path, &page)));
        }
        let to = self.pages.iter().find(|page| files::is_same_file(&page.edition.source, &file))?;
        let id = url.split_once('#').and_then(|(_, fragment)| reader::anchor(&to.edition.lesson, fragment));
        Some(reader::address(&between(&from.path, &to.path)) + &id.map(|id| format!("#{id}")).unwrap_or_default())
    }

    /// Adds the file and a page that shows it. Returns the index's link to that.
    fn add_toolkit(&self, toolkit: Artifact, artifacts: &mut Vec<Artifact>) -> Link {
        let file = from_root(&self.course.root, &toolkit.path);
        let (path, name) = (file.with_added_extension("html"), files::name_of(&file));
        let download = Link { title: name.clone(), path: name.clone() };
        // Its stamp would be mistaken for that of the page.
        let code = toolkit.text.trim_end().rsplit_once('\n').map_or("", |(code, _stamp)| code);
        artifacts.push(self.own_page(&path, &reader::listing(&download, code, &self.home(&path), self.assets)));
        artifacts.push(Artifact { path: self.output.join(file), within: self.output.into(), ..toolkit });
        Link { title: format!("Toolkit: {name}"), path: between(Path::new(INDEX), &path) }
    }

    fn group(&self, arc: &CourseArc, toolkit: Option<Link>) -> Group {
        let entries = arc.modules.iter().filter_map(|module| {
            let (page, index) = (self.page_of(&module.main)?, Path::new(INDEX));
            let lesson = &page.edition.lesson;
            Some(Entry {
                link: page.link(index),
                description: metadata::get(lesson.notebook(), "description"),
                minutes: lesson.reading_minutes(0..lesson.cells().len()),
                companions: module.companions.iter().filter_map(|it| Some(self.page_of(it)?.link(index))).collect(),
            })
        });
        let title = match (arc.number, arc.title.as_str()) {
            (None, _) => "Contents".into(),
            (Some(number), "") => format!("Arc {number}"),
            (Some(number), title) => format!("Arc {number}: {title}"),
        };
        Group { title, entries: entries.collect(), toolkit }
    }

    fn own_page(&self, path: &Path, html: &str) -> Artifact {
        let (warnings, symbols, sources) = Default::default();
        Artifact {
            path: self.output.join(path),
            within: self.output.into(),
            text: stamp::markdown(html.into()),
            warnings,
            symbols,
            sources,
        }
    }
}

impl SitePage {
    fn link(&self, from: &Path) -> Link {
        Link { title: self.title.clone(), path: between(from, &self.path) }
    }
}

/// The way from one file of the site to another.
fn between(from: &Path, to: &Path) -> String {
    files::link_between(from.parent().unwrap_or(Path::new("")), to)
}
