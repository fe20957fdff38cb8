//! CSS selectors: which are valid, and which elements they match.
//!
//! simplecss does the matching. It lets some invalid text pass and recurses on long
//! text, so cssparser checks each selector first.

use cssparser::{Parser, Token};
use roxmltree::{NS_XML_URI, Node};
use simplecss::{AttributeOperator, PseudoClass, SelectorToken, SelectorTokenizer};

use super::css;
use super::document::{attribute, href, tag};
use super::limits::MAX_SELECTOR_TOKENS;
use super::values::{Invalid, Parsed, arguments};

pub(super) enum SelectorError {
    /// A browser drops the whole rule.
    Invalid,
    /// A browser may understand it.
    Unsupported,
    TooLong,
}

pub(super) struct Selector<'a> {
    pub text: &'a str,
    /// The counts of ids, of classes and the like, and of types.
    pub specificity: [usize; 3],
    matcher: simplecss::Selector<'a>,
}

impl<'a> Selector<'a> {
    pub fn parse(text: &'a str) -> Result<Self, SelectorError> {
        let mut input = css::parser(text);
        let has_token = |_: &usize| input.next_including_whitespace_and_comments().is_ok();
        if (0..).take_while(has_token).count() > MAX_SELECTOR_TOKENS {
            return Err(SelectorError::TooLong);
        }
        let specificity = check(&mut css::parser(text)).map_err(|_| SelectorError::Invalid)?;
        // simplecss doesn't decode escapes.
        let matcher = Some(text)
            .filter(|text| !text.contains('\\'))
            .and_then(simplecss::Selector::parse)
            .ok_or(SelectorError::Unsupported)?;
        Ok(Self {
            text,
            specificity,
            matcher,
        })
    }

    pub fn tokens(&self) -> impl Iterator<Item = SelectorToken<'a>> {
        SelectorTokenizer::from(self.text).flatten()
    }

    pub fn matches(&self, element: &Element) -> bool {
        self.matcher.matches(element)
    }
}

/// Checks the grammar of a selector, and gives its specificity.
fn check(input: &mut Parser) -> Parsed<[usize; 3]> {
    let mut specificity = [0; 3];
    let mut needs_compound = true;
    while let Ok(token) = input.next().cloned() {
        let is_combinator = matches!(token, Token::Delim('>' | '+' | '~'));
        match token {
            _ if is_combinator && !needs_compound => {}
            Token::Delim('*' | '|' | '&') => {}
            Token::IDHash(_) => specificity[0] += 1,
            Token::Ident(_) => specificity[2] += 1,
            _ => {
                check_condition(&token, input)?;
                specificity[1] += 1;
            }
        }
        needs_compound = is_combinator;
    }
    (!needs_compound).then_some(specificity).ok_or(Invalid)
}

/// Checks the class, attribute test or pseudo-class that `first` opens.
fn check_condition(first: &Token, input: &mut Parser) -> Parsed<()> {
    if *first == Token::SquareBracketBlock {
        return arguments(input, check_attribute_test);
    }
    match (first, input.next_including_whitespace()?.clone()) {
        (Token::Delim('.') | Token::Colon, Token::Ident(_)) => Ok(()),
        (Token::Colon, Token::Function(name)) if name.eq_ignore_ascii_case("lang") => {
            arguments(input, |input| Ok(input.expect_ident().map(drop)?))
        }
        (Token::Colon, Token::Function(_)) => Ok(()),
        (Token::Colon, Token::Colon) => match input.next_including_whitespace()? {
            Token::Ident(_) | Token::Function(_) => Ok(()),
            _ => Err(Invalid),
        },
        _ => Err(Invalid),
    }
}

fn check_attribute_test(input: &mut Parser) -> Parsed<()> {
    loop {
        match input.next()? {
            Token::Ident(_) | Token::QuotedString(_) => {
                if input.is_exhausted() {
                    return Ok(());
                }
            }
            Token::Delim('=' | '*' | '|')
            | Token::IncludeMatch
            | Token::DashMatch
            | Token::PrefixMatch
            | Token::SuffixMatch
            | Token::SubstringMatch => {}
            _ => return Err(Invalid),
        }
    }
}

/// An element as selectors see it. What a `use` copies is a tree of its own.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    node: Node<'a, 'a>,
    /// The root of the document or of the copy, which has no parent and no sibling.
    root: Node<'a, 'a>,
    /// The language of the `use`, which its copy inherits.
    outer_language: &'a str,
}

impl<'a> Element<'a> {
    pub fn root(node: Node<'a, 'a>) -> Self {
        Self {
            node,
            root: node,
            outer_language: "",
        }
    }

    /// `node`, drawn inside this element.
    pub fn child(self, node: Node<'a, 'a>) -> Self {
        if tag(self.node) != "use" {
            return Self { node, ..self };
        }
        Self {
            outer_language: self.language(),
            ..Self::root(node)
        }
    }

    fn relative(self, find: impl Fn(&Node<'a, 'a>) -> Option<Node<'a, 'a>>) -> Option<Self> {
        if self.node == self.root {
            return None;
        }
        find(&self.node).map(|node| Self { node, ..self })
    }

    fn language(self) -> &'a str {
        std::iter::successors(Some(self), simplecss::Element::parent_element)
            .find_map(|Self { node, .. }| {
                let xml_language = node.attribute((NS_XML_URI, "lang"));
                xml_language.or_else(|| attribute(node, "lang"))
            })
            .unwrap_or(self.outer_language)
    }

    /// `en` stands for `en-US` too.
    fn has_language(self, range: &str) -> bool {
        let parts = self.language().split_at_checked(range.len());
        parts.is_some_and(|(start, rest)| {
            start.eq_ignore_ascii_case(range) && (rest.is_empty() || rest.starts_with('-'))
        })
    }
}

impl simplecss::Element for Element<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.relative(Node::parent_element)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.relative(Node::prev_sibling_element)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        attribute(self.node, name).is_some_and(|value| match operator {
            AttributeOperator::Contains(word) => {
                value.split_ascii_whitespace().any(|own| own == word)
            }
            _ => operator.matches(value),
        })
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        match class {
            PseudoClass::FirstChild => self.prev_sibling_element().is_none(),
            PseudoClass::Link => tag(self.node) == "a" && href(self.node).is_some(),
            PseudoClass::Lang(range) => self.has_language(range),
            // Nobody has touched the picture.
            PseudoClass::Visited
            | PseudoClass::Hover
            | PseudoClass::Active
            | PseudoClass::Focus => false,
        }
    }
}
