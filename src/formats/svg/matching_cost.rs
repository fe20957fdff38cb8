//! An upper bound on the work of trying a selector on every element, known before any
//! is tried.

use std::collections::HashMap;

use roxmltree::{Node, NodeId};
use simplecss::SelectorToken;

use super::selector::Selector;

/// Passing over this many attributes, nodes or bytes of a class list is about one step.
const ITEMS_PER_STEP: f64 = 2.0;
/// Comparing two names is much faster.
const COMPARED_BYTES_PER_STEP: f64 = 64.0;

#[derive(Clone, Copy, Default)]
struct Tally {
    /// Over the elements that are styled, counting each copy.
    total: f64,
    /// Over all elements, since any may be an ancestor or a sibling.
    largest: f64,
}

#[derive(Default)]
pub(super) struct MatchingCost<'a> {
    elements: f64,
    depth: usize,
    /// What a test passes over to find an attribute or the previous sibling.
    search: Tally,
    /// The count of comments and texts just before each element.
    gaps: HashMap<NodeId, usize>,
    /// The lengths of values, by the attribute's name.
    values: HashMap<&'a str, Tally>,
}

impl<'a> MatchingCost<'a> {
    pub fn new(root: Node<'a, 'a>) -> Self {
        let mut cost = Self::default();
        for node in root.descendants().filter(Node::is_element) {
            let before = node.prev_siblings().skip(1);
            let gap = before.take_while(|sibling| !sibling.is_element()).count();
            cost.gaps.insert(node.id(), gap);
            cost.measure(node, |tally, size| tally.largest = tally.largest.max(size));
        }
        cost
    }

    /// Counts an element that is styled.
    pub fn add(&mut self, node: Node<'a, 'a>, depth: usize) {
        self.elements += 1.0;
        self.depth = self.depth.max(depth);
        self.measure(node, |tally, size| tally.total += size);
    }

    fn measure(&mut self, node: Node<'a, 'a>, record: impl Fn(&mut Tally, f64)) {
        let gap = self.gaps.get(&node.id()).copied().unwrap_or_default();
        record(&mut self.search, (node.attributes().len() + gap) as f64);
        for attribute in node.attributes() {
            let tally = self.values.entry(attribute.name()).or_default();
            record(tally, attribute.value().len() as f64);
        }
    }

    pub fn steps(&self, selector: &Selector) -> f64 {
        let tokens: Vec<_> = selector.tokens().collect();
        let comparing = selector.text.len() as f64 / COMPARED_BYTES_PER_STEP;
        let mut steps = 0.0;
        let mut is_subject = true;
        let mut ancestors = 0;
        // How often the compound at hand is tried, for one element.
        let mut tries = 1.0;
        // Matching goes from right to left.
        for token in tokens.into_iter().rev() {
            let read = |tally: Tally| match is_subject {
                true => tally.total / ITEMS_PER_STEP,
                false => self.elements * tally.largest / ITEMS_PER_STEP,
            };
            let value = |name| read(self.values.get(name).copied().unwrap_or_default());
            let reading = match token {
                SelectorToken::ClassSelector(_) => read(self.search) + value("class"),
                SelectorToken::AttributeSelector(name, _) => read(self.search) + value(name),
                SelectorToken::IdSelector(_) | SelectorToken::PseudoClass(_) => read(self.search),
                SelectorToken::LangPseudoClass(_) => {
                    self.elements * self.depth as f64 * (1.0 + self.search.largest)
                }
                SelectorToken::UniversalSelector | SelectorToken::TypeSelector(_) => 0.0,
                SelectorToken::AdjacentCombinator => read(self.search),
                SelectorToken::ChildCombinator | SelectorToken::DescendantCombinator => 0.0,
            };
            steps += tries * (self.elements * comparing.max(1.0) + reading);
            if token == SelectorToken::DescendantCombinator {
                // `a b c` tries each choice of ancestors: C(depth, 1), C(depth, 2), …
                tries *= self.depth.saturating_sub(ancestors) as f64 / (ancestors + 1) as f64;
                ancestors += 1;
            }
            is_subject &= !matches!(
                token,
                SelectorToken::AdjacentCombinator
                    | SelectorToken::ChildCombinator
                    | SelectorToken::DescendantCombinator
            );
        }
        steps
    }
}
