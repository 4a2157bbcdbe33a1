//! WebKitGTK keeps a pasted image from the page, so it is read here on every system.

/// The clipboard's image as a PNG file, if it holds one.
pub fn image() -> Option<Vec<u8>> {
    let image = arboard::Clipboard::new().ok()?.get_image().ok()?;
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, image.width.try_into().ok()?, image.height.try_into().ok()?);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header().ok()?;
    writer.write_image_data(&image.bytes).ok()?;
    writer.finish().ok()?;
    Some(file)
}
