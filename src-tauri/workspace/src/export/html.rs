//! A lesson as one web page.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_export::{stamp, student};
use arcwright_lesson::{Lesson, Warning, WarningCode};
use arcwright_log::OrLog;
use arcwright_render::reader::{self, Assets, CourseLinks, Mode, Page, Purpose, Reader};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::json;
use ts_rs::TS;

use super::images::{OutsideImages, PageImages};
use super::{Artifact, Handout, from_disk, from_root, place, site};
use crate::{Error, Result, course, files};

/// Beside the lesson. The first that is there is its manual.
const MANUALS: [&str; 2] = ["README.mdc", "README.md"];
/// Before its stamp, a page says how it was exported. Its place does not tell whether it may hold answers.
const OPTIONS_NOTE: &str = "<!-- arcwright-options 1 ";

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct HtmlOptions {
    pub mode: Mode,
    pub is_for_students: bool,
    #[serde(default)]
    pub outside_images: OutsideImages,
}

impl HtmlOptions {
    fn note(self) -> String {
        let mut options = json!({ "mode": self.mode, "isForStudents": self.is_for_students });
        if self.outside_images != OutsideImages::LeftOut {
            options["outsideImages"] = json!(OutsideImages::Allowed);
        }
        format!("{OPTIONS_NOTE}{options} -->")
    }

    /// `None` if there is no exported page.
    pub(super) fn of_page(path: &Path) -> Option<Self> {
        let page = files::read_text(path).or_log_unless_missing("read an exported page")?;
        let (_, note) = page.rsplit_once(OPTIONS_NOTE)?;
        let (note, _) = note.split_once(" -->")?;
        let mut options: Self = serde_json::from_str(note).ok()?;
        // The page may have come with a downloaded course.
        if options.outside_images == OutsideImages::Allowed {
            options.outside_images = OutsideImages::ThoseInThePage;
        }
        Some(options)
    }

    /// The students' pages have a folder of their own, so that no page with answers is left among them.
    fn ending(self) -> &'static str {
        if self.is_for_students { "-student" } else { "" }
    }

    pub fn default_site(self, root: &Path) -> PathBuf {
        root.join("dist").join(format!("site{}", self.ending()))
    }

    pub(super) fn default_page(self, root: &Path, lesson: &Path) -> PathBuf {
        root.join("dist").join(format!("html{}", self.ending())).join(from_root(root, lesson).with_extension("html"))
    }

    /// Where the window offers to put a lesson's page.
    pub fn beside(self, lesson: &Path) -> PathBuf {
        lesson.with_file_name(format!("{}{}.html", lesson.file_stem().unwrap_or_default().display(), self.ending()))
    }
}

/// A site if `paths` has a folder, and otherwise a page for each notebook.
pub fn html(
    paths: &[PathBuf],
    only: Option<u32>,
    output: Option<&Path>,
    options: HtmlOptions,
    assets: Assets,
) -> Result<Handout> {
    if paths.iter().any(|path| path.is_dir()) {
        let course = course::of_paths(paths)?;
        let chosen = output.unwrap_or(&course.root);
        let output = output.map_or_else(|| options.default_site(&course.root), Into::into);
        crate::containment::require(chosen, &output)?;
        return site::site(&course, only, &output, options, assets, &from_disk);
    }
    if only.is_some() {
        return Err(Error::refused("--arc picks from a course; name its folder, or leave --arc out"));
    }
    let export = |source: &PathBuf| {
        let root = course::export_home(source);
        let path = match output {
            Some(output) => place(output, &Path::new(&files::name_of(source)).with_extension("html"), paths.len()),
            None => options.default_page(&root, source),
        };
        let page = Edition::new(from_disk(source)?, source, options)?.alone(path, assets)?;
        Ok(Artifact { within: output.map_or(root, Into::into), ..page })
    };
    let pages: Result<Vec<Artifact>> = paths.par_iter().map(export).collect::<Vec<_>>().into_iter().collect();
    pages.map(Handout::from)
}

/// A lesson as its readers are to have it.
pub struct Edition {
    pub lesson: Arc<Lesson>,
    pub source: PathBuf,
    manual: Option<String>,
    options: HtmlOptions,
    warnings: Vec<Warning>,
    /// For each cell of a student version, its index in the author's lesson. Empty for the lesson itself.
    origins: Vec<usize>,
}

impl Edition {
    pub fn new(mut lesson: Arc<Lesson>, source: &Path, options: HtmlOptions) -> Result<Self> {
        let HtmlOptions { mode, is_for_students, .. } = options;
        let manual = mode.has_manual().then(|| manual(source)).flatten();
        let mut warnings = Vec::new();
        let mut origins = Vec::new();
        if is_for_students {
            let (copy, cell_origins) =
                student::export_with_origins(&lesson).map_err(|message| Error::in_file(source, message))?;
            origins = cell_origins;
            lesson = Arc::new(Lesson::new(files::parse_notebook(source, copy.text.as_bytes())?));
            // The page says for itself which of its links lead nowhere.
            warnings.extend(copy.warnings.into_iter().filter(|warning| warning.code != WarningCode::DeadSmartLink));
            if let Some((path, line)) = manual.as_ref().and_then(|(path, it)| Some((path, student::marked_line(it)?))) {
                return Err(Error::in_file(path, format!("line {line}: it marks an answer, and would be the manual")));
            }
        }
        if mode == Mode::Manual && manual.is_none() {
            warnings.push(Warning::new(
                WarningCode::NoManual,
                "there is no README.md beside it, so the manual only says how to use the page",
            ));
        }
        Ok(Self { lesson, source: source.into(), manual: manual.map(|(_, text)| text), options, warnings, origins })
    }

    pub fn title(&self) -> String {
        reader::title(&self.lesson, &self.source.file_stem().unwrap_or_default().to_string_lossy())
    }

    pub fn alone(&self, path: PathBuf, assets: Assets) -> Result<Artifact> {
        // `--force` must not turn another lesson into a web page.
        if files::is_notebook(&path) {
            return Err(Error::in_file(&path, "that is a notebook's name; export to one that ends in .html"));
        }
        Ok(self.artifact(path, None, assets))
    }

    /// It shows what an export would hold if nothing were allowed, since the notebook's scripts can read the page.
    pub fn preview(lesson: Arc<Lesson>, source: &Path, runs_scripts: bool, assets: Assets) -> Result<String> {
        // The author may pick any mode there, and this one has all that the others have.
        let edition = Self::new(lesson, source, HtmlOptions { mode: Mode::Notebook, ..HtmlOptions::default() })?;
        let images = PageImages::new(source, None, OutsideImages::LeftOut, Path::new(""));
        Ok(edition.page(Purpose::Preview { runs_scripts }, &images, None, assets).html)
    }

    pub(super) fn artifact(&self, path: PathBuf, site: Option<&PlaceInSite>, assets: Assets) -> Artifact {
        let course = site.map(|site| site.course);
        let images = PageImages::new(&self.source, course, self.options.outside_images, &path);
        let page = self.page(Purpose::Export(self.options.mode), &images, site, assets);
        let name = files::name_of(&self.source);
        let mut warnings = self.warnings.clone();
        for mut warning in page.warnings {
            if let Some(cell) = &mut warning.place.cell
                && let Some(origin) = self.origins.get(*cell)
            {
                *cell = *origin;
            }
            warnings.push(warning);
        }
        let warnings = warnings.into_iter().map(|warning| warning.in_file(&name)).collect();
        let (text, sources) = (stamp::markdown(page.html + &self.options.note()), vec![self.source.clone()]);
        Artifact { within: path.clone(), path, text, warnings, symbols: Vec::new(), sources }
    }

    fn page(&self, purpose: Purpose, images: &PageImages, site: Option<&PlaceInSite>, assets: Assets) -> Page {
        let reader = Reader {
            lesson: &self.lesson,
            name: &self.title(),
            purpose,
            manual: self.manual.as_deref(),
            find_image: &|path| images.find(path),
            is_outside: &|path| images.is_outside(path),
            find_page: &|url| (site?.find_page)(url),
            course_links: site.map(|site| &site.links),
            assets,
        };
        reader.page()
    }
}

/// What a page of a site knows of the others.
pub(super) struct PlaceInSite<'a> {
    /// The course's folder.
    pub course: &'a Path,
    pub links: CourseLinks,
    /// The address of the page that a link to another file should lead to.
    pub find_page: &'a (dyn Fn(&str) -> Option<String> + Sync),
}

/// A link is not followed: in a downloaded course it could put any file into the page.
fn manual(lesson: &Path) -> Option<(PathBuf, String)> {
    let mut paths = MANUALS.iter().map(|name| lesson.with_file_name(name)).filter(|path| !path.is_symlink());
    paths.find_map(|path| files::read_text(&path).or_log_unless_missing("read a manual").map(|text| (path, text)))
}
