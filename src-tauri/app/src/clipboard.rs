//! WebKitGTK keeps a pasted image from the page, so it is read here on every system.

use arboard::{Clipboard, ImageData};
use arcwright_log::OrLog;

/// The clipboard's image as a PNG file, if it holds one.
pub fn image() -> Option<Vec<u8>> {
    let image = match Clipboard::new().or_log("reach the clipboard")?.get_image() {
        Err(arboard::Error::ContentNotAvailable) => return None,
        image => image.or_log("read the clipboard's image")?,
    };
    as_png(&image).or_log("make a PNG of the clipboard's image")
}

fn as_png(image: &ImageData) -> Result<Vec<u8>, png::EncodingError> {
    // The encoder refuses a side of zero.
    let side = |pixels: usize| u32::try_from(pixels).unwrap_or(0);
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, side(image.width), side(image.height));
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&image.bytes)?;
    writer.finish()?;
    Ok(file)
}
