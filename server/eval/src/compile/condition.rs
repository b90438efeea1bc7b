//! Conditions, which become jumps and not booleans.

use hindsight_typeck::program::{Constant, Span, Term};

use super::operation::{Primitive, Test};
use super::{Compiler, Place};
use crate::code::{Address, Comparison, Op, Operand};

impl Compiler<'_> {
    /// Jumps to `target` if the condition has this truth, and otherwise goes on.
    pub(super) fn jump_if(&mut self, condition: &Term, truth: bool, target: Address, span: Span) {
        self.with_registers(|this| match condition {
            Term::Constant(constant) if let Some(value) = as_bool(constant) => {
                if value == truth {
                    this.emit(Op::Jump { target });
                }
            }
            // `a && b` and `a || b`
            Term::If(parts, _)
                if let [first, second, Term::Constant(other)]
                | [first, Term::Constant(other), second] = &**parts
                    && let Some(shortcut) = as_bool(other) =>
            {
                let (skips_on, end) = (std::ptr::eq(second, &parts[2]), this.new_label());
                this.jump_if(first, skips_on, if shortcut == truth { target } else { end }, span);
                this.jump_if(second, truth, target, span);
                this.place_label(end);
            }
            Term::Apply { function, arguments, span }
                if let Some(Place::Primitive(primitive)) = this.known(function)
                    && let Some(test) =
                        primitive.test().filter(|_| primitive.arity == arguments.len()) =>
            {
                if let Test::Not = test {
                    return this.jump_if(&arguments[0], !truth, target, *span);
                }
                let operands = this.evaluate_all(arguments);
                this.jump_on(primitive, test, &operands, truth, target, *span);
            }
            _ => {
                let a = this.evaluate_to_register(condition);
                this.emit_at(Op::JumpIfBool { a, truth, target }, span);
            }
        });
    }

    /// Jumps to `target` if a test of these operands has this truth.
    pub(super) fn jump_on(
        &mut self,
        primitive: Primitive,
        test: Test,
        operands: &[Place],
        truth: bool,
        target: Address,
        span: Span,
    ) {
        let (a, last) = (self.register(operands[0]), operands[operands.len() - 1]);
        let op = match (test, self.operand(last)) {
            (Test::Not, _) => Op::JumpIfBool { a, truth: !truth, target },
            (Test::Same(same), Operand::Immediate(b)) if same == truth => {
                Op::JumpIfIs { a, b, target }
            }
            (Test::Same(_), Operand::Immediate(b)) => Op::JumpUnlessIs { a, b, target },
            (Test::Same(same), _) => {
                Op::JumpIfSame { a, b: self.register(last), truth: same == truth, target }
            }
            (Test::Order(test), operand) => {
                match (if truth { test } else { test.negated() }, operand) {
                    (Comparison::EQUAL, Operand::Immediate(b)) => Op::JumpIfIs { a, b, target },
                    (Comparison::UNEQUAL, Operand::Immediate(b)) => {
                        Op::JumpUnlessIs { a, b, target }
                    }
                    (test, Operand::Immediate(b)) => Op::JumpIfConstant { test, a, b, target },
                    (test, _) => Op::JumpIf { test, a, b: self.register(last), target },
                }
            }
        };
        self.emit_at(op, span);
        if let Op::JumpIf { .. } = op {
            self.note_operation(primitive, operands);
        }
    }
}

fn as_bool(constant: &Constant) -> Option<bool> {
    [Constant::FALSE, Constant::TRUE].iter().position(|it| it == constant).map(|it| it == 1)
}
