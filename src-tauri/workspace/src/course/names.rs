//! What the name of a file or a folder says about its place in a course.

use std::ops::Range;

use arcwright_lesson::regex;

/// The `0.3` of `module-0.3-priors`, the `03` of `ch03`, the `D` of `appendix-D`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ModuleNumber {
    /// The `0` of `0.3`.
    pub arc: Option<u32>,
    /// Appendices count on from a number above any chapter's.
    pub position: u32,
    /// Where the position is written in the name.
    pub range: Range<usize>,
}

const FIRST_APPENDIX: u32 = 1_000_000;

impl ModuleNumber {
    pub fn of(name: &str) -> Option<Self> {
        if let Some(letter) =
            regex!(r"^(?i:appendix)[-_ ]?([A-Za-z])(?:$|[-_ .])").captures(name).and_then(|it| it.get(1))
        {
            let position = FIRST_APPENDIX + u32::from(letter.as_str().as_bytes()[0].to_ascii_uppercase());
            return Some(Self { arc: None, position, range: letter.range() });
        }
        let pattern = regex!(
            r"^(?i:(?:module|chapter|ch|lesson|lecture|unit|week|day|part|session|lab)[-_ ]?)?(?:([0-9]{1,3})\.)?([0-9]{1,3})(?:$|[^0-9])"
        );
        let found = pattern.captures(name)?;
        let position = found.get(2)?;
        Some(Self {
            arc: found.get(1).and_then(|arc| arc.as_str().parse().ok()),
            position: position.as_str().parse().ok()?,
            range: position.range(),
        })
    }

    pub fn is_appendix(&self) -> bool {
        self.position >= FIRST_APPENDIX
    }
}

/// The number of `arc-0-foundations`, and the words after it.
pub(crate) fn arc(folder_name: &str) -> Option<(u32, String)> {
    let found = regex!(r"^(?i:arc)[-_ ]?([0-9]{1,3})(?:$|[-_ .:]+(.*))").captures(folder_name)?;
    Some((found[1].parse().ok()?, title(found.get(2).map_or("", |words| words.as_str()))))
}

/// `text-to-tensors` as "Text to tensors".
pub(crate) fn title(words: &str) -> String {
    let words = words.replace(['-', '_'], " ");
    let mut letters = words.trim_matches([' ', '.']).chars();
    letters.next().map(|first| first.to_uppercase().chain(letters).collect()).unwrap_or_default()
}

/// An exercise, solution or bonus notebook, or the folder of one.
pub(crate) fn is_companion(name: &str) -> bool {
    regex!(r"(?i)(?:^|[^a-z])(?:exercises?|solutions?|answers|bonus|student|scratch)(?:$|[^a-z])|-Copy[0-9]+$|^Untitled[0-9]*$").is_match(name)
}

/// A file of answers or a draft, or a folder of them: not for students.
pub(crate) fn is_kept_back(name: &str) -> bool {
    regex!(r"(?i)(?:^|[^a-z])(?:solutions?|answers)(?:$|[^a-z])|^scratch(?:$|[^a-z])|-Copy[0-9]+(?:$|\.)|^Untitled[0-9]*\.ipynb$").is_match(name)
}

pub(crate) fn says_main(name: &str) -> bool {
    regex!(r"(?i)(?:^|[^a-z])(?:main|core)(?:$|[^a-z])").is_match(name)
}
