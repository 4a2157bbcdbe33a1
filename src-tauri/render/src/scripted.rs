//! Figures that come as a script. Their data is read out of it, and the script itself is never used.

use arcwright_lesson::regex;
use serde_json::{Value, json};

/// The frames of matplotlib's `to_jshtml`, for our own player. Without the player, the first one shows.
pub(crate) fn matplotlib(html: &str) -> Option<String> {
    let call = &html[html.rfind("new Animation(frames,")?..];
    let interval = regex!(r"(?-u)slider_id,\s*([0-9]{1,6})").captures(call).and_then(|it| it.get(1));
    let interval = interval.map_or("200", |it| it.as_str());
    let mode = regex!(r#"(?-u)value="(once|loop|reflect)"[ -=?-~\s]*checked"#).captures(html).and_then(|it| it.get(1));
    let mode = mode.map_or("loop", |it| it.as_str());
    let mut frames = html.split("] = \"data:image/").skip(1).filter_map(|frame| {
        let (format, data) = frame.split_once('"')?.0.split_once(";base64,")?;
        let data: String = data.chars().filter(|c| c.is_ascii_alphanumeric() || "+/=".contains(*c)).collect();
        let is_shown = ["png", "jpeg", "svg+xml"].contains(&format);
        is_shown.then(|| format!("<img src=\"data:image/{format};base64,{data}\" alt=\"An animation\">"))
    });
    let (first, rest) = (frames.next()?, frames.collect::<String>());
    Some(format!(
        "<div class=\"output output-image animation\" data-interval=\"{interval}\" data-repeat=\"{mode}\">\
         {first}<template>{rest}</template></div>"
    ))
}

/// A Plotly figure from the renderers that write only HTML, such as Colab's.
pub(crate) fn plotly(html: &str) -> Option<Value> {
    let arguments = |call: &str| -> Vec<Value> {
        let mut rest = html.rfind(call).map_or("", |at| &html[at + call.len()..]);
        let next = || {
            // The first is an element's id, in either kind of quotes.
            rest = rest.trim_start().strip_prefix(['"', '\'']).map_or(Some(rest), |id| Some(&id[id.find(',')?..]))?;
            let text = rest.trim_start().strip_prefix(',')?;
            let mut values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
            let value = values.next()?.ok()?;
            rest = &text[values.byte_offset()..];
            Some(value)
        };
        std::iter::from_fn(next).take(2).collect()
    };
    match arguments("Plotly.newPlot(").as_slice() {
        [data @ Value::Array(_), layout] => {
            Some(json!({"data": data, "layout": layout, "frames": arguments("Plotly.addFrames(").first()}))
        }
        _ => None,
    }
}
