//! Terminal colours, as in tracebacks and progress bars.

use anstyle_parse::{DefaultCharAccumulator, Params, Parser, Perform};

use crate::escape;

pub(crate) fn to_html(text: &str) -> String {
    if !text.contains('\u{1b}') {
        return escape(text).into_owned();
    }
    let (mut parser, mut painter) = (Parser::<DefaultCharAccumulator>::new(), Painter::default());
    text.bytes().for_each(|byte| parser.advance(&mut painter, byte));
    painter.flush();
    painter.html
}

#[derive(Default)]
struct Painter {
    html: String,
    run: String,
    pen: Pen,
}

#[derive(Clone, Default, PartialEq)]
struct Pen {
    colour: Option<String>,
    background: Option<String>,
    bold: bool,
    italic: bool,
    underline: bool,
}

impl Painter {
    fn flush(&mut self) {
        let Pen { colour, background, bold, italic, underline } = &self.pen;
        let style = [
            colour.as_ref().map(|colour| format!("color:{colour}")),
            background.as_ref().map(|colour| format!("background:color-mix(in srgb,{colour} 25%,transparent)")),
            bold.then(|| "font-weight:600".into()),
            italic.then(|| "font-style:italic".into()),
            underline.then(|| "text-decoration:underline".into()),
        ];
        let (style, run) = (style.into_iter().flatten().collect::<Vec<_>>().join(";"), std::mem::take(&mut self.run));
        if style.is_empty() || run.is_empty() {
            self.html += &escape(&run);
        } else {
            self.html += &format!("<span style=\"{style}\">{}</span>", escape(&run));
        }
    }
}

impl Perform for Painter {
    fn print(&mut self, c: char) {
        self.run.push(c);
    }

    fn execute(&mut self, byte: u8) {
        self.run.extend(matches!(byte, b'\n' | b'\t').then_some(char::from(byte)));
    }

    fn csi_dispatch(&mut self, params: &Params, _intermediates: &[u8], _ignore: bool, action: u8) {
        if action != b'm' {
            return;
        }
        self.flush();
        let mut codes = params.iter().flatten().copied();
        while let Some(code) = codes.next() {
            match code {
                0 => self.pen = Pen::default(),
                1 | 22 => self.pen.bold = code == 1,
                3 | 23 => self.pen.italic = code == 3,
                4 | 24 => self.pen.underline = code == 4,
                30..=37 | 90..=97 => self.pen.colour = Some(themed(code % 10)),
                40..=47 | 100..=107 => self.pen.background = Some(themed(code % 10)),
                38 | 39 => self.pen.colour = (code == 38).then(|| extended(&mut codes)).flatten(),
                48 | 49 => self.pen.background = (code == 48).then(|| extended(&mut codes)).flatten(),
                _ => {}
            }
        }
    }
}

/// The style sheet picks the eight basic colours, to suit a light or a dark page.
fn themed(index: u16) -> String {
    format!("var(--ansi-{})", index % 8)
}

fn extended(codes: &mut impl Iterator<Item = u16>) -> Option<String> {
    let [red, green, blue] = match codes.next()? {
        2 => [codes.next()?, codes.next()?, codes.next()?],
        _ => match codes.next()?.min(255) {
            index @ 0..16 => return Some(themed(index)),
            index @ 16..232 => {
                [36, 6, 1].map(|step| (index - 16) / step % 6).map(|it| if it == 0 { 0 } else { 55 + it * 40 })
            }
            index => [8 + (index - 232) * 10; 3],
        },
    };
    // A touch of the text colour keeps a colour chosen for one background readable on the other.
    Some(format!("color-mix(in srgb,rgb({red},{green},{blue}) 70%,var(--ansi-0))"))
}
