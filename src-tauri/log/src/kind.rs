//! What can be said of an error without any of its words.

use std::error::Error;
use std::io;

const EXCEPTIONS: [&str; 7] =
    ["Error", "EvalError", "RangeError", "ReferenceError", "SyntaxError", "TypeError", "URIError"];
/// How the address of a script of the window's page ends, before its name.
const SCRIPTS_FOLDER: &str = "localhost/assets/";
const MOST_PLACES: usize = 5;

/// The error and each of its causes, such as `Io: permission denied`.
pub(crate) fn of(error: &(dyn Error + 'static)) -> String {
    let mut kinds = Vec::new();
    let mut next = Some(error);
    while let Some(error) = next {
        kinds.push(match error.downcast_ref::<io::Error>() {
            Some(error) if error.raw_os_error().is_some() => error.to_string(),
            Some(error) => error.kind().to_string(),
            None => variant_of(error),
        });
        next = error.source();
    }
    kinds.join(": ")
}

/// That of the first cause that came from the system.
pub(crate) fn of_io(error: &(dyn Error + 'static)) -> Option<io::ErrorKind> {
    match error.downcast_ref::<io::Error>() {
        Some(error) => Some(error.kind()),
        None => of_io(error.source()?),
    }
}

/// A derived `Debug` starts with the name of the variant or the struct. An error that is only a text starts with a quote.
fn variant_of(error: &dyn Error) -> String {
    let debug = format!("{error:?}");
    let length = debug.bytes().take_while(u8::is_ascii_alphanumeric).count();
    let (name, rest) = debug.split_at(length);
    let is_derived = rest.is_empty() || rest.starts_with('(') || rest.starts_with(" {");
    if is_derived && name.starts_with(char::is_uppercase) { name.into() } else { "an error".into() }
}

pub(crate) fn of_exception(name: &str) -> &'static str {
    EXCEPTIONS.into_iter().find(|known| *known == name).unwrap_or("an exception")
}

/// The first few of a JavaScript stack's places, such as `index-1a2b.js:3:140`.
pub(crate) fn script_places(stack: &str) -> Vec<&str> {
    let mut places = Vec::new();
    for frame in stack.lines() {
        let Some((_, place)) = frame.trim_end_matches(')').rsplit_once(SCRIPTS_FOLDER) else { continue };
        let Some((script, position)) = place.split_once(".js:") else { continue };
        let is_name = script.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
        let is_position = position.chars().all(|c| c.is_ascii_digit() || c == ':');
        if is_name && is_position && places.len() < MOST_PLACES {
            places.push(place);
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, thiserror::Error)]
    enum Failure {
        #[error("{0}")]
        Refused(String),
        #[error("{name}: {source}")]
        Io { name: String, source: io::Error },
    }

    #[test]
    fn an_error_is_named_without_its_words() {
        assert_eq!(of(&Failure::Refused("Secret".into())), "Refused");
        let source = io::Error::new(io::ErrorKind::NotFound, "Secret");
        let nested = Failure::Io { name: "Secret".into(), source };
        assert_eq!(of(&nested), "Io: entity not found");
        assert_eq!(of_io(&nested), Some(io::ErrorKind::NotFound));
        assert_eq!(of(&*Box::<dyn Error>::from("Secret")), "an error");
    }

    #[test]
    fn an_exception_is_named_without_its_words() {
        assert_eq!(of_exception("TypeError"), "TypeError");
        assert_eq!(of_exception("SecretError"), "an exception");
        let stack = "TypeError: Secret localhost/assets/a.js:1 Secret\n\
                     draw@tauri://localhost/assets/index-1a.js:3:14\n    \
                     at Secret (http://tauri.localhost/assets/index-1a.js:5:9)";
        assert_eq!(script_places(stack), ["index-1a.js:3:14", "index-1a.js:5:9"]);
    }
}
