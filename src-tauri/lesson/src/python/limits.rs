//! Code that is too long or too deep to parse. Walking and dropping a tree recurse as deep as it is.

use ruff_python_ast::token::TokenKind;
use ruff_python_parser::{Mode, lexer};

const LONGEST_CELL: usize = 4 << 20;
/// `1+1+1+…` is as deep as it is long. Python itself gives up sooner.
pub(super) const LONGEST_CHAIN: usize = 10_000;
/// Python allows 200 brackets and 100 indents.
const DEEPEST: usize = 300;

/// What is open inside one pair of brackets, or outside any.
#[derive(Default)]
struct Level {
    /// The operators and keywords since the last comma.
    links: usize,
    /// The deepest of the brackets that have closed since then.
    inner: usize,
    /// The deepest item before that comma.
    earlier: usize,
    /// Lambdas whose colon is still to come, so that a comma ends nothing.
    lambdas: usize,
}

/// Why the code is not parsed. A cell of ordinary length is too short to be too deep, and costs nothing here.
pub(super) fn excess(text: &str) -> Option<String> {
    match text.len() {
        ..=LONGEST_CHAIN => None,
        length if length > LONGEST_CELL => {
            Some(format!("the code is over the limit of {} MB; load its data from a file", LONGEST_CELL >> 20))
        }
        _ => excess_depth(text),
    }
}

fn excess_depth(text: &str) -> Option<String> {
    let mut tokens = lexer::lex(text, Mode::Ipython);
    let (mut level, mut around) = (Level::default(), Vec::<Level>::new());
    let (mut indents, mut outer_links) = (0_usize, 0);
    loop {
        match tokens.next_token() {
            TokenKind::EndOfFile => return None,
            TokenKind::Indent => indents += 1,
            TokenKind::Dedent => indents = indents.saturating_sub(1),
            TokenKind::Lpar | TokenKind::Lsqb | TokenKind::Lbrace => {
                level.links += 1;
                outer_links += level.links;
                around.push(std::mem::take(&mut level));
            }
            TokenKind::Rpar | TokenKind::Rsqb | TokenKind::Rbrace => {
                let Some(outer) = around.pop() else { continue };
                outer_links -= outer.links;
                level = Level { inner: outer.inner.max(level.earlier).max(level.links + level.inner), ..outer };
            }
            TokenKind::Newline => level = Level::default(),
            TokenKind::Comma | TokenKind::Semi if level.lambdas == 0 => {
                level = Level { earlier: level.earlier.max(level.links + level.inner), ..Level::default() };
            }
            TokenKind::Lambda => level.lambdas += 1,
            TokenKind::Colon => (level.links, level.lambdas) = (level.links + 1, level.lambdas.saturating_sub(1)),
            kind => level.links += usize::from(kind.is_operator() || kind.is_keyword()),
        }
        if around.len() + indents + level.lambdas > DEEPEST {
            return Some(format!("the code is nested more than {DEEPEST} levels deep, which is the limit"));
        } else if outer_links + level.links + level.inner > LONGEST_CHAIN {
            return Some(format!("an expression chains more than {LONGEST_CHAIN} operations, which is the limit"));
        }
    }
}
