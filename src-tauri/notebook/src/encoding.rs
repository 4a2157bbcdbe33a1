//! Bytes to text and back. A file is saved in the encoding it came in.

use crate::{Cause, ReadError};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Encoding {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
}

/// The text of a file in UTF-8 or UTF-16, without its byte-order mark.
pub fn decode_text(bytes: &[u8]) -> Result<String, ReadError> {
    let (text, _) = Encoding::decode(bytes)?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

impl Encoding {
    /// A byte-order mark stays in the text as U+FEFF, so that it is written back.
    pub fn decode(bytes: &[u8]) -> Result<(std::borrow::Cow<'_, str>, Self), ReadError> {
        let (encoding, unit): (Self, fn([u8; 2]) -> u16) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(ReadError::new(Cause::Utf32, 1)),
            [0xFF, 0xFE, ..] | [b'{', 0, ..] => (Self::Utf16Le, u16::from_le_bytes),
            [0xFE, 0xFF, ..] | [0, b'{', ..] => (Self::Utf16Be, u16::from_be_bytes),
            _ => return Self::decode_utf8(bytes).map(|text| (text.into(), Self::Utf8)),
        };
        let (pairs, odd_byte) = bytes.as_chunks::<2>();
        let mut text = String::with_capacity(pairs.len());
        for c in char::decode_utf16(pairs.iter().copied().map(unit)) {
            text.push(c.map_err(|_| ReadError::at(Cause::Encoding, text.as_bytes()))?);
        }
        if odd_byte.is_empty() {
            Ok((text.into(), encoding))
        } else {
            Err(ReadError::at(Cause::CutOff, text.as_bytes()))
        }
    }

    fn decode_utf8(bytes: &[u8]) -> Result<&str, ReadError> {
        std::str::from_utf8(bytes).map_err(|error| {
            let cause = match error.error_len() {
                None => Cause::CutOff,
                Some(_) if bytes.iter().take(1024).any(|&byte| byte == 0) => Cause::Binary,
                Some(_) => Cause::Encoding,
            };
            ReadError::at(cause, &bytes[..error.valid_up_to()])
        })
    }

    pub fn encode(self, text: String) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into_bytes(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}
