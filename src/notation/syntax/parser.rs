//! Tokens to statements, by recursive descent.
//!
//! ```text
//! statement  = "vars" names | "param" group { "," group } | name "=" choice
//!            | name "(" names ")" "=" choice | choice | magic
//! group      = names [ "in" union ]                          a name here may be followed by "[" list "]"
//! choice     = condition [ "if" condition "else" choice ]
//! condition  = conjunct { "or" conjunct } [ "implies" condition ]
//! conjunct   = negated { "and" negated }
//! negated    = "not" negated | ("∀" | "∃") relation { "," relation } ":" condition | relation
//! relation   = union { ("=" | "!=" | "<" | "<=" | ">" | ">=" | "in") union }
//!            | union ("not" "in" | "⊆") union
//! union      = meet { "∪" meet }
//! meet       = range { "∩" range }
//! range      = sum [ ".." sum ]
//! sum        = tolerance { ("+" | "-") tolerance }
//! tolerance  = product [ "±" product [ "%" ] ]
//! product    = signed { ("*" | "/" | "\") signed | power }   a bare power is juxtaposition
//! signed     = ("+" | "-") signed | power
//! power      = postfix [ "^" signed | superscript ]
//! postfix    = primary { "." name | "[" list "]" | "'" }
//! primary    = number | name | text | "inf" | function "(" list ")" | "(" choice ")" | "{" list "}"
//!            | ("[" | "(") list ("]" | ")") | "|" sum "|" | "√" primary | "\frac" primary primary
//! list       = [ item { "," item } [ "," ] ]                 in a matrix, ";" or a line break ends a row
//! item       = choice { "for" name "in" union [ "step" sum ] | "if" condition }
//! ```

use std::collections::VecDeque;

use super::lexer::Lexer;
use super::token::{Comparator, Kind, Numeral, Token};
use super::tree::{Expr, Factor, Form, Name, Statement};
use crate::notation::diagnostic::{Diagnostic, Fault, Outcome, Span};
use crate::notation::limits;

/// What a name is in the session, as far as that decides how text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    BuiltIn,
    /// One that the user has defined.
    Function,
    /// An unknown or a parameter.
    Symbol,
    /// A bound polynomial or rational expression.
    Polynomial,
    Matrix,
    /// Any other bound value.
    Value,
    /// Known names, written together.
    Product,
    Unknown,
}

pub(crate) type Vocabulary<'v> = &'v dyn Fn(&str) -> Meaning;

/// What surrounds the expression being read, up to the nearest bracket.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    /// A line break ends the row of a matrix.
    pub in_row: bool,
    pub in_bars: bool,
    pub in_exponent: bool,
    /// `if`, `else` and `step` are keywords, even if their letters are declared.
    pub in_clause: bool,
}

/// The tokens of a source, which outlast each statement's parser.
pub(crate) struct Tokens<'a> {
    source: &'a str,
    lexer: Lexer<'a>,
    /// The next three.
    ahead: VecDeque<Token>,
    /// Where the last statement started.
    pub(super) statement_start: Option<usize>,
    /// What may not be meant as it is read.
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Self {
        let mut lexer = Lexer::new(source);
        let ahead = (0..3).map(|_| lexer.token()).collect();
        Self { source, lexer, ahead, statement_start: None, warnings: Vec::new() }
    }

    /// The next statement and its place, or `None` at the end of the source.
    pub fn statement(&mut self, vocabulary: Vocabulary) -> Outcome<Option<(Statement, Span)>> {
        let (source, last, context) = (self.source, Span::default(), Context::default());
        let mut parser = Parser { source, tokens: self, vocabulary, defining: None, last, depth: 0, context };
        let statement = parser.statement()?;
        let span = Span::new(parser.tokens.statement_start.unwrap_or_default(), parser.last.end);
        Ok(statement.map(|statement| (statement, span)))
    }

    /// After a fault: whether more text might have mended it.
    pub fn ran_out_inside_brackets(&self) -> bool {
        self.ahead[0].kind == Kind::End && self.lexer.inside_brackets()
    }
}

pub(super) struct Parser<'a, 'p> {
    pub source: &'a str,
    pub tokens: &'p mut Tokens<'a>,
    vocabulary: Vocabulary<'p>,
    /// The function whose body is being read, and its arguments.
    pub defining: Option<(String, Vec<String>)>,
    /// The span of the token last taken.
    pub last: Span,
    depth: usize,
    pub context: Context,
}

impl Parser<'_, '_> {
    pub(super) fn meaning(&self, name: &str) -> Meaning {
        match &self.defining {
            Some((_, arguments)) if arguments.iter().any(|argument| argument == name) => Meaning::Unknown,
            Some((function, _)) if function == name => Meaning::Function,
            _ => (self.vocabulary)(name),
        }
    }

    pub(super) fn name(&mut self) -> Outcome<Name> {
        match &self.peek(0).kind {
            Kind::Name(text) => Ok(Name { text: text.clone(), span: self.advance().span }),
            Kind::Invalid(fault) => Err(fault.clone()),
            _ => Err(self.unexpected("a name").fix("a name starts with a letter, as in x, x1 or α")),
        }
    }

    /// Whether the token at this distance is `word` as a keyword, which takes no name from the user.
    pub(super) fn is_keyword(&self, distance: usize, word: &str) -> bool {
        let Token { kind, span, .. } = self.peek(distance);
        let stands_apart = || {
            let is_apart = |character: char| character.is_whitespace() || "(){}".contains(character);
            !self.source[..span.start].ends_with(|c| !is_apart(c) && c != ',')
                && self.source[span.end..].starts_with(is_apart)
        };
        kind.is_word(word)
            && match self.meaning(word) {
                Meaning::Unknown => true,
                Meaning::Product => stands_apart(),
                _ => false,
            }
    }

    pub(super) fn eat_keyword(&mut self, word: &str) -> bool {
        self.is_keyword(0, word) && self.eat(&Kind::Name(word.into()))
    }

    /// `for i in`, which nothing else can mean.
    pub(super) fn is_at_for(&self) -> bool {
        self.peek(0).kind.is_word("for")
            && matches!([&self.peek(1).kind, &self.peek(2).kind], [Kind::Name(_), Kind::Compare(Comparator::In)])
    }

    fn is_at_not_in(&self) -> bool {
        self.is_keyword(0, "not") && self.peek(1).kind == Kind::Compare(Comparator::In)
    }

    fn is_at_double_bar(&self) -> bool {
        !self.context.in_bars && self.source[self.peek(0).span.start..].starts_with("||")
    }

    /// One part, or several as `form`.
    fn joined(
        &mut self,
        part: fn(&mut Self) -> Outcome<Expr>,
        eat_joint: fn(&mut Self) -> bool,
        form: fn(Vec<Expr>) -> Form,
    ) -> Outcome<Expr> {
        let first = part(self)?;
        if !eat_joint(self) {
            return Ok(first);
        }
        let mut parts = vec![first, part(self)?];
        while eat_joint(self) {
            parts.push(part(self)?);
        }
        Ok(self.finish(parts[0].span, form(parts)))
    }

    pub(super) fn condition(&mut self) -> Outcome<Expr> {
        let eat_or = |parser: &mut Self| {
            parser.eat(&Kind::Or)
                || parser.eat_keyword("or")
                || (parser.is_at_double_bar() && parser.eat(&Kind::Bar) && parser.eat(&Kind::Bar))
        };
        let conjunct = |parser: &mut Self| {
            parser.joined(Self::negated, |parser| parser.eat(&Kind::And) || parser.eat_keyword("and"), Form::And)
        };
        let first = self.joined(conjunct, eat_or, Form::Or)?;
        if !(self.eat(&Kind::Implies) || self.eat_keyword("implies")) {
            return Ok(first);
        }
        let (start, conclusion) = (first.span, self.nested(Self::condition)?);
        Ok(self.finish(start, Form::Or(vec![Expr { span: start, form: Form::Not(Box::new(first)) }, conclusion])))
    }

    pub(super) fn choice(&mut self) -> Outcome<Expr> {
        let first = self.condition()?;
        if !self.eat_keyword("if") {
            return Ok(first);
        }
        let condition = self.condition()?;
        if !self.eat_keyword("else") {
            return Err(self.unexpected("`else`").fix("write it as in T(n) = 1 if n = 0 else n*T(n - 1)"));
        }
        let other = self.nested(Self::choice)?;
        Ok(self.finish(first.span, Form::Choice(Box::new([first, condition, other]))))
    }

    fn negated(&mut self) -> Outcome<Expr> {
        let start = self.peek(0).span;
        if let Kind::Quantifier(sign) = self.peek(0).kind {
            return self.nested(|parser| parser.quantified(sign));
        }
        if !(self.eat(&Kind::Not) || self.eat_keyword("not")) {
            return self.relation();
        }
        let operand = self.nested(Self::negated)?;
        Ok(self.finish(start, Form::Not(Box::new(operand))))
    }

    pub(super) fn relation(&mut self) -> Outcome<Expr> {
        let first = self.union()?;
        let start = first.span;
        if self.eat(&Kind::NotIn)
            || (self.is_at_not_in() && self.eat_keyword("not") && self.eat(&Kind::Compare(Comparator::In)))
        {
            let member = Form::Chain(Box::new(first), vec![(Comparator::In, self.union()?)]);
            return Ok(self.finish(start, Form::Not(Box::new(self.finish(start, member)))));
        }
        if self.eat(&Kind::Subset) {
            let second = self.union()?;
            return Ok(self.finish(start, Form::Subset(Box::new(first), Box::new(second))));
        }
        let mut rest = Vec::new();
        loop {
            let comparator = match self.peek(0).kind {
                Kind::Equals => Comparator::Equal,
                Kind::Compare(comparator) => comparator,
                _ if rest.is_empty() => return Ok(first),
                _ => return Ok(self.finish(start, Form::Chain(Box::new(first), rest))),
            };
            self.advance();
            rest.push((comparator, self.union()?));
        }
    }

    pub(super) fn union(&mut self) -> Outcome<Expr> {
        let meet = |parser: &mut Self| {
            parser.joined(Self::range, |parser| parser.eat(&Kind::Intersection), Form::Intersection)
        };
        let union = self.joined(meet, |parser| parser.eat(&Kind::Union), Form::Union)?;
        let is_difference = |part: &Expr| matches!(&part.form, Form::Product(factors) if factors.iter().any(|(joint, _)| matches!(joint, Factor::Backslash { .. })));
        match &union.form {
            Form::Union(parts) if parts[1..].iter().any(is_difference) => Err(Fault::Syntax
                .at(union.span, "it is unclear which sets the difference is taken from")
                .fix("add brackets, as in (A ∪ B) \\ C or A ∪ (B \\ C)")),
            _ => Ok(union),
        }
    }

    fn range(&mut self) -> Outcome<Expr> {
        let first = self.sum()?;
        if !self.eat(&Kind::Dots) {
            return Ok(first);
        }
        let last = self.sum()?;
        Ok(self.finish(first.span, Form::Range(Box::new(first), Box::new(last))))
    }

    fn ends_row(&self) -> bool {
        self.context.in_row && self.peek(0).starts_line
    }

    pub(super) fn sum(&mut self) -> Outcome<Expr> {
        let goes_on = |parser: &Self| matches!(parser.peek(0).kind, Kind::Plus | Kind::Minus) && !parser.ends_row();
        let first = self.tolerance()?;
        if !goes_on(self) {
            return Ok(first);
        }
        let mut terms = vec![(false, first)];
        while goes_on(self) {
            let subtracted = self.advance().kind == Kind::Minus;
            terms.push((subtracted, self.tolerance()?));
        }
        Ok(self.finish(terms[0].1.span, Form::Sum(terms)))
    }

    fn tolerance(&mut self) -> Outcome<Expr> {
        let centre = self.product()?;
        let Kind::PlusMinus { ascii } = self.peek(0).kind else {
            return Ok(centre);
        };
        let sign = self.advance().span;
        let (start, radius) = (centre.span, Box::new(self.product()?));
        let relative = self.eat(&Kind::Percent);
        if !relative {
            self.doubt_tolerance(sign, ascii, &radius);
        }
        Ok(self.finish(start, Form::Tolerance { centre: Box::new(centre), radius, ascii, relative }))
    }

    fn product(&mut self) -> Outcome<Expr> {
        let mut factors = vec![(Factor::Times, self.signed()?)];
        loop {
            let joint = match self.peek(0).kind {
                Kind::Times => Factor::Times,
                Kind::Divide => Factor::Over,
                Kind::Backslash { may_be_space } => Factor::Backslash { may_be_space },
                _ if self.juxtaposes(&factors[factors.len() - 1].1)? => {
                    factors.push((Factor::Beside, self.power()?));
                    continue;
                }
                _ if factors.len() == 1 => return Ok(factors.remove(0).1),
                _ => {
                    self.doubt_product(&factors);
                    return Ok(self.finish(factors[0].1.span, Form::Product(factors)));
                }
            };
            self.advance();
            factors.push((joint, self.signed()?));
        }
    }

    /// Whether the next token starts a further factor. Refuses where a slip is as likely.
    fn juxtaposes(&self, previous: &Expr) -> Outcome<bool> {
        let next = self.peek(0);
        let opens_bars = next.kind == Kind::Bar && !self.context.in_bars && !self.is_at_double_bar();
        let is_keyword = || {
            self.is_at_for()
                || self.is_at_not_in()
                || ["and", "or", "implies"].iter().any(|word| self.is_keyword(0, word))
                || ["if", "else", "step"].iter().any(|word| {
                    self.is_keyword(0, word) && (self.context.in_clause || self.meaning(word) == Meaning::Unknown)
                })
        };
        if !(next.kind.starts_factor() || opens_bars) || self.ends_row() || is_keyword() {
            return Ok(false);
        }
        let after_number = matches!(previous.unsigned().form, Form::Number(_));
        let (message, fix) = match next.kind {
            _ if next.starts_line => (
                "this line follows the last with nothing between them",
                "put a comma between equations, or * between factors, and close every bracket",
            ),
            Kind::Bar if matches!(self.peek(1).kind, Kind::Plus | Kind::Minus) => (
                "this bar could open an absolute value or close one",
                "write abs(…) for one inside another, or put * before it",
            ),
            Kind::Number(_) if after_number => (
                "two numbers stand side by side",
                "put an operator or a comma between them; write 1000 without a space, 2½ as 5/2, and a matrix as matrix(1, 2; 3, 4)",
            ),
            Kind::Number(_) => {
                ("a number after a factor is ambiguous", "write ^ before it for a power, or * for a product")
            }
            Kind::FractionCommand if after_number && matches!(self.peek(2).kind, Kind::Number(_)) => {
                ("a number before a fraction is ambiguous", "write + for a mixed number, or \\cdot for a product")
            }
            _ => return Ok(true),
        };
        Err(Fault::Syntax.at(next.span, message).fix(fix))
    }

    fn signed(&mut self) -> Outcome<Expr> {
        if !matches!(self.peek(0).kind, Kind::Plus | Kind::Minus) {
            return self.power();
        }
        let sign = self.advance();
        let operand = self.nested(Self::signed)?;
        Ok(match sign.kind {
            Kind::Minus => self.finish(sign.span, Form::Negation(Box::new(operand))),
            _ => operand,
        })
    }

    fn power(&mut self) -> Outcome<Expr> {
        let base = self.nested(Self::primary)?;
        let base = self.postfix(base)?;
        let exponent = match self.peek(0).kind {
            Kind::Caret => {
                self.advance();
                self.within(Context { in_exponent: true, ..self.context }, |parser| parser.nested(Self::signed))?
            }
            Kind::Superscript(exponent) => {
                let value = exponent.into();
                let form = Form::Number(Box::new(Numeral { value, plain: false, lookalike: None }));
                Expr { form, span: self.advance().span }
            }
            _ => return Ok(base),
        };
        Ok(self.finish(base.span, Form::Power(Box::new(base), Box::new(exponent))))
    }

    fn postfix(&mut self, base: Expr) -> Outcome<Expr> {
        let start = base.span;
        let form = match [0, 1, 2].map(|at| &self.peek(at).kind) {
            [Kind::Dot, Kind::Name(_), _] => {
                self.advance();
                Form::Field(Box::new(base), self.name()?)
            }
            [Kind::Prime, ..] => {
                self.advance();
                Form::Transpose(Box::new(base))
            }
            [Kind::Open('['), ..] if self.may_index(&base) => {
                Form::Index(Box::new(base), Box::new(self.nested(Self::primary)?))
            }
            _ => return Ok(base),
        };
        let part = self.finish(start, form);
        self.nested(|parser| parser.postfix(part))
    }

    /// Whether the square bracket here may hold indices of `base`, rather than start a factor.
    fn may_index(&self, base: &Expr) -> bool {
        if self.ends_row() {
            return false;
        }
        if matches!([&self.peek(1).kind, &self.peek(2).kind], [Kind::Number(_), Kind::Close(']')]) {
            return true;
        }
        self.peek(0).span.start == base.span.end
            && match &base.form {
                Form::Name(name) if self.context.in_exponent => {
                    matches!(self.meaning(name), Meaning::Matrix | Meaning::Unknown)
                }
                Form::Name(_)
                | Form::Call(..)
                | Form::Group(_)
                | Form::Index(..)
                | Form::Field(..)
                | Form::Transpose(_) => !self.context.in_exponent,
                _ => false,
            }
    }

    pub(super) fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Outcome<Expr>) -> Outcome<Expr> {
        if self.depth == limits::NESTING {
            let message = format!("brackets, signs and powers nest more than {} deep", limits::NESTING);
            return Err(Fault::Limit.at(self.peek(0).span, message).fix("bind inner parts to names first"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub(super) fn within<T>(&mut self, context: Context, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let parsed = parse(self);
        self.context = outer;
        parsed
    }

    /// The tokens to come, without end.
    pub(super) fn upcoming(&self) -> impl Iterator<Item = Kind> {
        let mut lexer = self.tokens.lexer.clone();
        self.tokens
            .ahead
            .iter()
            .map(|token| token.kind.clone())
            .chain(std::iter::repeat_with(move || lexer.token().kind))
    }

    /// An expression from `start` to the token last taken.
    pub(super) fn finish(&self, start: Span, form: Form) -> Expr {
        Expr { form, span: start.to(self.last) }
    }

    pub(super) fn peek(&self, distance: usize) -> &Token {
        &self.tokens.ahead[distance]
    }

    pub(super) fn advance(&mut self) -> Token {
        self.tokens.ahead.push_back(self.tokens.lexer.token());
        let token = self.tokens.ahead.pop_front().expect("a token was just added");
        self.last = token.span;
        token
    }

    pub(super) fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek(0).kind == *kind;
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        let span = self.peek(0).span;
        match self.source[span.start..span.end].trim() {
            "" => Fault::Syntax.at(self.last, format!("expected {wanted} after this, but the line ends")),
            found => Fault::Syntax.at(span, format!("expected {wanted}, found `{found}`")),
        }
    }
}
