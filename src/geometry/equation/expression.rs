//! Formulas in postfix order, and the stack machine that evaluates them.

use smallvec::SmallVec;

/// A stack this deep needs no allocation, and few formulas need a deeper one.
const INLINE_STACK: usize = 16;

/// One instruction of the stack machine.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Number(f64),
    /// An index into the names that the formula was parsed with.
    Variable(usize),
    /// One of `+ - * / ^`.
    Operator(char),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

/// A formula in postfix order.
#[derive(Clone, Debug)]
pub(crate) struct Expression(pub Vec<Step>);

impl Expression {
    /// Its value, given one for each name.
    pub fn evaluate(&self, variable: impl Fn(usize) -> f64) -> f64 {
        // The top of the stack is kept apart, so that it can stay in a register.
        let mut top = 0.0;
        let mut below = SmallVec::<[f64; INLINE_STACK]>::new();
        for step in &self.0 {
            match *step {
                Step::Number(number) => below.push(std::mem::replace(&mut top, number)),
                Step::Variable(index) => below.push(std::mem::replace(&mut top, variable(index))),
                Step::Operator(operator) => {
                    top = apply_operator(below.pop().unwrap_or(f64::NAN), operator, top)
                }
                Step::Unary(apply) => top = apply(top),
                Step::Binary(apply) => top = apply(below.pop().unwrap_or(f64::NAN), top),
            }
        }
        top
    }
}

fn apply_operator(a: f64, operator: char, b: f64) -> f64 {
    match operator {
        '+' => a + b,
        '-' => a - b,
        '*' => a * b,
        '/' => a / b,
        // The commonest powers are much faster as products.
        _ if b == 2.0 => a * a,
        _ if b == 3.0 => a * a * a,
        _ => a.powf(b),
    }
}
