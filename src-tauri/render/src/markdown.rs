use arcwright_lesson::markdown::{DIALECT, math};
use arcwright_lesson::text::{self, TextEdit};
use arcwright_lesson::{Profile, regex};
use arcwright_notebook::Cell;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd, TextMergeWithOffset};

use crate::held::Held;
use crate::html::escape;
use crate::{Renderer, highlight};

const SHORTEST_WRAPPED_LINE: usize = 60;

impl Renderer<'_> {
    /// `cell` supplies the attachments.
    pub(crate) fn markdown(&self, source: &str, cell: &Cell) -> String {
        let mut held = Held::default();
        let source = self.hold_formulas(&Held::disarm(source), &mut held);
        let mut events = Vec::new();
        let mut parser = TextMergeWithOffset::new(Parser::new_ext(&source, DIALECT).into_offset_iter());
        let (mut link_depth, mut list_depth) = (0usize, 0usize);
        // The marker applies to the first list after it.
        let (mut awaits_cards, mut is_in_cards) = (false, false);
        while let Some((mut event, range)) = parser.next() {
            match &mut event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let language: &str = if let CodeBlockKind::Fenced(info) = kind { info } else { "" };
                    let language = language.split([' ', ',', '}']).next().unwrap_or_default().trim_start_matches('{');
                    let texts =
                        parser.by_ref().map_while(|(it, _)| if let Event::Text(text) = it { Some(text) } else { None });
                    let code = held.sources(&texts.map(|text| text.into_string()).collect::<String>());
                    let mut html = highlight::block(code.trim_end_matches('\n'), language);
                    if language == "mermaid" {
                        html = format!("<div class=\"diagram\">{html}</div>");
                    }
                    event = Event::Html(format!("<div>{}</div>", held.hold(html, &code)).into());
                }
                Event::Html(html) | Event::InlineHtml(html) if marks_action_cards(html) => awaits_cards = true,
                Event::Start(Tag::List(_)) => {
                    list_depth += 1;
                    if list_depth == 1 && std::mem::take(&mut awaits_cards) {
                        is_in_cards = true;
                        events.push(Event::Html("<div class=\"action-cards\">".into()));
                    }
                }
                Event::End(TagEnd::List(_)) => {
                    list_depth -= 1;
                    if list_depth == 0 && std::mem::take(&mut is_in_cards) {
                        events.push(std::mem::replace(&mut event, Event::Html("</div>".into())));
                    }
                }
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    *dest_url = held.sources(dest_url).into();
                    link_depth += 1;
                }
                Event::End(TagEnd::Link | TagEnd::Image) => link_depth = link_depth.saturating_sub(1),
                Event::InlineHtml(tag) if tag.starts_with("<a ") => link_depth += 1,
                Event::InlineHtml(tag) if tag.as_ref() == "</a>" => link_depth = link_depth.saturating_sub(1),
                Event::SoftBreak if self.is_guide() && is_meant(&source[..range.start], &source[range.end..]) => {
                    event = Event::HardBreak;
                }
                Event::Code(code) => *code = held.sources(code).into(),
                Event::Text(text) if link_depth == 0 && text.contains("://") => {
                    event = Event::InlineHtml(link_addresses(text).into());
                }
                _ => {}
            }
            events.push(event);
        }
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, events.into_iter());
        self.sanitise(&html, &held, cell)
    }

    fn is_guide(&self) -> bool {
        let profile = || Profile::chosen(self.lesson).unwrap_or_else(|| Profile::detect(self.lesson));
        *self.profile.get_or_init(profile) == Profile::Guide
    }

    pub(crate) fn hold_formulas(&self, source: &str, held: &mut Held) -> String {
        let edits = math::find(source).into_iter().map(|formula| {
            let (written, mut tex) = (&source[formula.range.clone()], source[formula.tex].to_owned());
            if tex.contains('\n') && source[text::line_at(source, formula.range.start)].trim_start().starts_with('>') {
                tex = regex!(r"\n[ >]*>").replace_all(&tex, "\n").into_owned();
            }
            TextEdit::new(formula.range, held.hold(self.math.render(&tex, formula.is_display, written), written))
        });
        text::apply(source, edits.collect())
    }
}

/// Guides are written for a viewer that keeps every line break. One in text that was only wrapped is still dropped.
fn is_meant(before: &str, after: &str) -> bool {
    let is_short = before.chars().rev().take_while(|c| *c != '\n').nth(SHORTEST_WRAPPED_LINE - 1).is_none();
    let next = after.trim_start_matches([' ', '>']);
    // Bullets, arrows, ticks and emoji.
    let starts_with_symbol =
        next.starts_with(|c| matches!(c, '•' | '\u{2190}'..='\u{2BFF}' | '\u{1F000}'..='\u{1FAFF}'));
    is_short || starts_with_symbol || regex!(r"\A\*\*[^*\n]+(?::\*\*|\*\*:)").is_match(next)
}

fn marks_action_cards(html: &str) -> bool {
    html.split("<!--")
        .skip(1)
        .filter_map(|it| it.split_once("-->"))
        .any(|(comment, _)| comment.trim() == "action-cards")
}

/// Jupyter makes a link of a bare web address.
fn link_addresses(text: &str) -> String {
    let (mut html, mut at) = (String::new(), 0);
    for found in regex!(r#"https?://[!#-;=?-~]+"#).find_iter(text) {
        let mut address = found.as_str().trim_end_matches(['.', ',', ';', ':', '!', '?', '\'', ']']);
        if address.matches(')').count() > address.matches('(').count() {
            address = address.trim_end_matches(')');
        }
        html += &format!("{}<a href=\"{1}\">{1}</a>", escape(&text[at..found.start()]), escape(address));
        at = found.start() + address.len();
    }
    html + &escape(&text[at..])
}
