//! A link or an image names a local file that is not there.
//!
//! Paths are relative to the notebook. A guide's links to `.md` files lead to its repository, and are not looked for here;
//! nor is a path from a site's root, such as `/images/a.png`, or a MyST label.

use arcwright_lesson::links;
use rustc_hash::FxHashSet;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let mut seen = FxHashSet::default();
    for (cell, link, _) in &context.links {
        let Some(path) = link.local_path().filter(|path| !path.starts_with('/') && !path.contains('{')) else {
            continue;
        };
        let is_in_repository = links::repository_url(context.lesson.notebook(), &link.url).is_some()
            || (context.profile == Profile::Guide && path.ends_with(".md"));
        // A site that is built from the notebooks has `a.html` where the folder has `a.ipynb`.
        let is_built = || {
            ["ipynb", "md", "rst"]
                .iter()
                .any(|kind| (context.exists)(&format!("{}.{kind}", path.trim_end_matches(".html"))))
        };
        if !is_in_repository
            && seen.insert(path.clone())
            && !(context.exists)(&path)
            && !is_built()
            && !context.has_label(&path)
        {
            let what = if link.is_image { "image" } else { "file" };
            let advice = if path.starts_with("www.") { "; a web address needs its `https://`" } else { "" };
            findings.warning(
                At::Offset(*cell, link.range.start),
                format!("there is no {what} `{}`{advice}", text::shorten(&path, 80)),
            );
        }
    }
}
