//! The page counts in UTF-16 units, as JavaScript does.

pub(crate) fn byte_offset(text: &str, utf16_offset: usize) -> usize {
    let mut units = 0;
    for (at, character) in text.char_indices() {
        units += character.len_utf16();
        if units > utf16_offset {
            return at;
        }
    }
    text.len()
}

pub(crate) fn length(text: &str) -> usize {
    text.chars().map(char::len_utf16).sum()
}
