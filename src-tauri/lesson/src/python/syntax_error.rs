//! A syntax error, and whether it comes of something that is left out.

use ruff_python_ast::token::{Token, TokenKind};
use ruff_python_parser::{ParseError, ParseErrorType};
use ruff_text_size::Ranged;

#[derive(Debug)]
pub struct SyntaxError {
    pub offset: usize,
    pub message: String,
    /// `None` if what is there is wrong.
    pub lack: Option<Lack>,
}

/// What would have to be added, as a reader adds it to an exercise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lack {
    /// The indented block after a colon.
    Body,
    /// An expression, a name or a statement.
    Code,
}

impl SyntaxError {
    pub(super) fn of_parser(error: &ParseError, tokens: &[Token]) -> Self {
        Self { offset: error.location.start().into(), message: error.error.to_string(), lack: lack(error, tokens) }
    }
}

/// Ruff gives most of these errors no kind of their own, so they are told by the tokens on either side.
fn lack(error: &ParseError, tokens: &[Token]) -> Option<Lack> {
    if !matches!(error.error, ParseErrorType::ExpectedExpression | ParseErrorType::OtherError(_)) {
        return None;
    }
    let at = tokens.partition_point(|token| token.start() < error.location.start());
    let is_layout = |kind: TokenKind| kind.is_trivia() || matches!(kind, TokenKind::Newline | TokenKind::Dedent);
    let previous_at = tokens[..at].iter().rposition(|token| !is_layout(token.kind()))?;
    let previous = tokens[previous_at].kind();
    let next = tokens[previous_at + 1..].iter().map(Token::kind).find(|kind| !kind.is_trivia());
    let is_at_line_end = matches!(next, None | Some(TokenKind::Newline));
    if previous == TokenKind::Colon && is_at_line_end {
        return Some(Lack::Body);
    }
    let has_operand = next.is_some_and(|kind| !kind.is_operator() && !kind.is_keyword()) && !is_at_line_end;
    (awaits_operand(previous) && !has_operand).then_some(Lack::Code)
}

fn awaits_operand(kind: TokenKind) -> bool {
    let ends_operand = matches!(kind, TokenKind::Rpar | TokenKind::Rsqb | TokenKind::Rbrace | TokenKind::Ellipsis);
    (kind.is_operator() || kind.is_keyword()) && !ends_operand && !kind.is_singleton()
}
