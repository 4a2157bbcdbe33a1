//! One pass over the Markdown parser's events.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Parser, Tag, TagEnd};

use super::math::Formula;
use super::{DIALECT, Heading, Link, List, Prose, Row, html};
use crate::text;

/// How much of the opening words is kept.
const OPENING_BYTES: usize = 200;

pub(super) fn scan(source: &str, masked: &str, formulas: &[Formula]) -> Prose {
    let mut scan = Scan { source, masked, ..Scan::default() };
    let mut events = Parser::new_ext(masked, DIALECT).into_offset_iter();
    while let Some((event, range)) = events.next() {
        let definition = match &event {
            Event::Start(Tag::Link { id, .. } | Tag::Image { id, .. }) => {
                events.reference_definitions().get(id).map(|definition| definition.span.clone())
            }
            _ => None,
        };
        scan.event(event, range, definition);
    }
    let mut prose = scan.prose;
    prose.verbatim.extend(formulas.iter().map(|formula| formula.range.clone()));
    prose.links.sort_by_key(|link| link.range.start);
    prose
}

#[derive(Default)]
struct Scan<'a> {
    source: &'a str,
    masked: &'a str,
    prose: Prose,
    heading: Option<Heading>,
    links: Vec<Link>,
    list: Option<List>,
    list_depth: usize,
    quote_depth: usize,
    in_code_block: bool,
    /// The last row of `list` has met no sublist yet.
    row_is_open: bool,
}

impl Scan<'_> {
    fn event(&mut self, event: Event, range: Range<usize>, definition: Option<Range<usize>>) {
        if !matches!(event, Event::End(_) | Event::Start(Tag::Heading { .. })) {
            self.grow_open_spans(&range);
        }
        match event {
            Event::Start(tag) => self.start(tag, range, definition),
            Event::End(tag) => self.end(tag),
            Event::Text(_) if self.in_code_block => {}
            Event::Text(text) => {
                match self.prose.text.last_mut() {
                    Some(run) if run.end == range.start => run.end = range.end,
                    _ => self.prose.text.push(range.clone()),
                }
                self.say(self.unmasked(&text, range));
            }
            Event::Code(code) => {
                self.prose.verbatim.push(range);
                self.say(code.into_string());
            }
            Event::SoftBreak | Event::HardBreak => self.say(" ".into()),
            Event::InlineHtml(_) => html::scan(self.source, self.masked, range, &mut self.prose),
            _ => {}
        }
    }

    fn unmasked(&self, parsed: &str, range: Range<usize>) -> String {
        let original = &self.source[range.clone()];
        (if *original == self.masked[range] { parsed } else { original }).to_owned()
    }

    fn grow_open_spans(&mut self, range: &Range<usize>) {
        let spans = self.heading.iter_mut().map(|heading| &mut heading.inner);
        for span in spans.chain(self.links.iter_mut().map(|link| &mut link.text_range)) {
            *span = if span.start == span.end { range.clone() } else { span.start..span.end.max(range.end) };
        }
    }

    fn say(&mut self, words: String) {
        if let Some(link) = self.links.last_mut() {
            link.text += &words;
            if link.is_image {
                return;
            }
        }
        match &mut self.heading {
            Some(heading) => heading.text += &words,
            None if self.prose.opening.len() < OPENING_BYTES => self.prose.opening += &words,
            None => {}
        }
    }

    fn start(&mut self, tag: Tag, range: Range<usize>, definition: Option<Range<usize>>) {
        let is_image = matches!(tag, Tag::Image { .. });
        match tag {
            Tag::Heading { level, .. } => {
                let (inner, is_nested) = (range.start..range.start, self.list_depth + self.quote_depth > 0);
                self.heading = Some(Heading { level: level as u8, range, inner, is_nested, ..Heading::default() });
            }
            Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. } => {
                let text_start = range.start + 1 + usize::from(is_image);
                let scheme = if link_type == LinkType::Email { "mailto:" } else { "" };
                self.links.push(Link {
                    is_image,
                    range,
                    text: String::new(),
                    text_range: text_start..text_start,
                    url: format!("{scheme}{dest_url}"),
                    is_reference: definition.is_some(),
                    url_range: definition.and_then(|span| self.address_after("]:", span)),
                });
            }
            Tag::CodeBlock(_) => {
                self.in_code_block = true;
                self.prose.verbatim.push(range);
            }
            Tag::HtmlBlock => html::scan(self.source, self.masked, range, &mut self.prose),
            Tag::BlockQuote(_) => self.quote_depth += 1,
            Tag::List(_) => {
                self.close_row(text::line_at(self.masked, range.start).start);
                self.list.get_or_insert(List { range, ..List::default() });
                self.list_depth += 1;
            }
            Tag::Table(_) if self.list.is_none() => self.list = Some(List { range, is_table: true, rows: Vec::new() }),
            Tag::Item => self.open_row(range),
            Tag::TableRow if self.list_depth == 0 => self.open_row(range),
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Heading(_) => self.prose.headings.extend(self.heading.take().map(|mut heading| {
                heading.text = heading.text.trim().to_owned();
                heading
            })),
            TagEnd::Link | TagEnd::Image => {
                let Some(mut link) = self.links.pop() else { return };
                // The parser takes the footnote `[^1]: Ibid.` for the definition of a link.
                if link.is_reference && self.masked[link.range.clone()].contains("[^") {
                    return;
                }
                if !link.is_reference && self.masked[link.range.clone()].ends_with(')') {
                    link.url_range = self.address_after("](", link.text_range.end..link.range.end - 1);
                }
                if let Some(range) = &link.url_range {
                    link.url = self.unmasked(&link.url, range.clone());
                }
                self.prose.links.push(link);
            }
            TagEnd::CodeBlock => self.in_code_block = false,
            TagEnd::BlockQuote(_) => self.quote_depth -= 1,
            TagEnd::List(_) | TagEnd::Table => {
                self.list_depth -= usize::from(tag != TagEnd::Table);
                if self.list_depth == 0 {
                    self.prose.lists.extend(self.list.take());
                }
            }
            TagEnd::Item | TagEnd::Paragraph | TagEnd::TableCell if !self.prose.opening.is_empty() => {
                self.say(" ".into());
            }
            _ => {}
        }
    }

    fn address_after(&self, mark: &str, within: Range<usize>) -> Option<Range<usize>> {
        let rest = self.masked.get(within.clone())?.split_once(mark)?.1.trim_start();
        let start = within.end - rest.len();
        Some(match rest.strip_prefix('<') {
            Some(bracketed) => start + 1..start + 1 + bracketed.find('>')?,
            None => start..start + rest.find(|c: char| c.is_ascii_whitespace()).unwrap_or(rest.len()),
        })
    }

    fn open_row(&mut self, range: Range<usize>) {
        let text = &self.masked[range.clone()];
        let start = text::line_at(self.masked, range.end - text.trim_start().len()).start;
        if let Some(list) = &mut self.list {
            list.rows.push(Row { range: start..range.start + text.trim_end().len(), depth: self.list_depth });
            self.row_is_open = true;
        }
    }

    fn close_row(&mut self, sublist_start: usize) {
        let row = self.list.as_mut().and_then(|list| list.rows.last_mut()).filter(|_| self.row_is_open);
        if let Some(row) = row {
            row.range.end = self.masked[..sublist_start].trim_end().len().max(row.range.start);
        }
        self.row_is_open = false;
    }
}
