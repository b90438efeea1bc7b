//! Floats, and integers of 32 and 64 bits.
//!
//! No function here is the platform's, so results are the same everywhere. The common ones are
//! correctly rounded, as those of OCaml's usual C library nearly always are.

use hindsight_syntax::literal::{self, IntKind};

use super::{Context, Exception, Outcome, Run, int};
use crate::code::IntegerOperator;
use crate::value::{Kind, Value};

macro_rules! unary {
    ($function:expr) => {
        |it, [x, ..]| Ok(it.heap.float($function(it.float(x)?)))
    };
}

macro_rules! binary {
    ($function:expr) => {
        |it, [x, y, ..]| Ok(it.heap.float($function(it.float(x)?, it.float(y)?)))
    };
}

macro_rules! wide {
    ($operator:ident) => {
        |it, [a, b, ..]| it.wide(a, b, |a, b, bits| IntegerOperator::$operator.apply(a, b, bits))
    };
}

pub(super) fn find(key: &str) -> Option<Run> {
    Some(match key {
        "negate_float" => unary!(std::ops::Neg::neg),
        "abs_float" => unary!(f64::abs),
        "sqrt" => unary!(f64::sqrt),
        "cbrt" => unary!(libm::cbrt),
        "ceil" => unary!(f64::ceil),
        "floor" => unary!(f64::floor),
        "trunc" => unary!(f64::trunc),
        "round" => unary!(f64::round),
        "exp" => unary!(pxfm::f_exp),
        "exp2" => unary!(pxfm::f_exp2),
        "expm1" => unary!(libm::expm1),
        "log" => unary!(pxfm::f_log),
        "log2" => unary!(pxfm::f_log2),
        "log10" => unary!(pxfm::f_log10),
        "log1p" => unary!(libm::log1p),
        "sin" => unary!(pxfm::f_sin),
        "cos" => unary!(pxfm::f_cos),
        "tan" => unary!(pxfm::f_tan),
        "asin" => unary!(pxfm::f_asin),
        "acos" => unary!(pxfm::f_acos),
        "atan" => unary!(pxfm::f_atan),
        "sinh" => unary!(libm::sinh),
        "cosh" => unary!(libm::cosh),
        "tanh" => unary!(libm::tanh),
        "asinh" => unary!(libm::asinh),
        "acosh" => unary!(libm::acosh),
        "atanh" => unary!(libm::atanh),
        "erf" => unary!(libm::erf),
        "erfc" => unary!(libm::erfc),
        "pow" => binary!(pxfm::f_pow),
        "atan2" => binary!(pxfm::f_atan2),
        "hypot" => binary!(libm::hypot),
        "fmod" => binary!(libm::fmod),
        "copysign" => binary!(f64::copysign),
        "nextafter" => binary!(libm::nextafter),
        "fma" => |it, [x, y, z, ..]| {
            Ok(it.heap.float(libm::fma(it.float(x)?, it.float(y)?, it.float(z)?)))
        },
        "ldexp" => |it, [x, exponent, ..]| {
            Ok(it.heap.float(libm::ldexp(it.float(x)?, int(exponent)?.clamp(-9999, 9999) as i32)))
        },
        "frexp" => |it, [x, ..]| {
            let (fraction, exponent) = libm::frexp(it.float(x)?);
            let fields = [it.heap.float(fraction), Value::int(exponent.into())];
            Ok(it.heap.block(Kind::TUPLE, &fields))
        },
        "float_of_integer" => |it, [number, ..]| Ok(it.heap.float(it.integer(number)?.1 as f64)),
        "int_of_float" => |it, [x, ..]| Ok(Value::int(truncate(it.float(x)?))),
        "int64_of_float" => {
            |it, [x, ..]| Ok(it.heap.integer(IntKind::Int64, truncate(it.float(x)?)))
        }
        "bits_of_float" => {
            |it, [x, ..]| Ok(it.heap.integer(IntKind::Int64, it.float(x)?.to_bits() as i64))
        }
        "float_of_bits" => {
            |it, [bits, ..]| Ok(it.heap.float(f64::from_bits(it.integer(bits)?.1 as u64)))
        }
        "bits_of_single" => |it, [x, ..]| {
            Ok(it.heap.integer(IntKind::Int32, (it.float(x)? as f32).to_bits().into()))
        },
        "single_of_bits" => {
            |it, [bits, ..]| Ok(it.heap.float(f32::from_bits(it.integer(bits)?.1 as u32).into()))
        }
        "parse_float" => |it, [text, ..]| {
            let number = parse_float(&it.text(text)?).map(|number| it.heap.float(number));
            Ok(it.heap.option(number))
        },
        // The result has the same type as `like`.
        "parse_integer" => |it, [like, text, ..]| {
            let kind = it.integer(like)?.0;
            let number = parse_integer(&it.text(text)?, bits(kind))
                .map(|number| it.heap.integer(kind, number));
            Ok(it.heap.option(number))
        },
        "to_int" => |it, [number, ..]| it.convert(number, IntKind::Int),
        "to_int32" => |it, [number, ..]| it.convert(number, IntKind::Int32),
        "to_int64" => |it, [number, ..]| it.convert(number, IntKind::Int64),
        "to_nativeint" => |it, [number, ..]| it.convert(number, IntKind::Native),
        "wide_add" => |it, [a, b, ..]| it.wide(a, b, |a, b, _| Some(a.wrapping_add(b))),
        "wide_subtract" => |it, [a, b, ..]| it.wide(a, b, |a, b, _| Some(a.wrapping_sub(b))),
        "wide_multiply" => wide!(Multiply),
        "wide_divide" => wide!(Divide),
        "wide_remainder" => wide!(Remainder),
        "wide_and" => wide!(And),
        "wide_or" => wide!(Or),
        "wide_xor" => wide!(Xor),
        "wide_shift_left" => wide!(ShiftLeft),
        "wide_shift_right" => wide!(ShiftRightSigned),
        "wide_shift_right_logical" => wide!(ShiftRight),
        "next_random" => |it, [state, ..]| {
            let bits =
                it.bytes_mut(state)?.as_chunks_mut().0.first_chunk_mut().map_or(0, next_random);
            Ok(it.heap.integer(IntKind::Int64, bits as i64))
        },
        _ => return None,
    })
}

pub(super) fn bits(kind: IntKind) -> u32 {
    match kind {
        IntKind::Int => 63,
        IntKind::Int32 => 32,
        IntKind::Int64 | IntKind::Native => 64,
    }
}

impl Context<'_> {
    fn convert(&mut self, number: Value, kind: IntKind) -> Outcome {
        Ok(self.heap.integer(kind, self.integer(number)?.1))
    }

    /// The result has the type of `a`. There is none for a division by zero.
    fn wide(
        &mut self,
        a: Value,
        b: Value,
        operate: impl Fn(i64, i64, u32) -> Option<i64>,
    ) -> Outcome {
        let ((kind, a), (_, b)) = (self.integer(a)?, self.integer(b)?);
        let result =
            operate(a, b, bits(kind)).ok_or_else(|| Exception::DivisionByZero.raise(self.heap))?;
        Ok(self.heap.integer(kind, result))
    }
}

/// OCaml leaves the result open for a float that is out of range. This is what it gives on x86.
fn truncate(number: f64) -> i64 {
    if number.abs() < -(i64::MIN as f64) { number as i64 } else { i64::MIN }
}

/// A number in decimal must fit as a signed one. In the other bases, it may use the sign bit.
fn parse_integer(text: &str, bits: u32) -> Option<i64> {
    let (is_negative, text) =
        (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text));
    let unsigned = u64::MAX >> (64 - bits);
    let (radix, digits, largest) = match text.split_at_checked(2) {
        Some(("0x" | "0X", rest)) => (16, rest, unsigned),
        Some(("0o" | "0O", rest)) => (8, rest, unsigned),
        Some(("0b" | "0B", rest)) => (2, rest, unsigned),
        Some(("0u" | "0U", rest)) => (10, rest, unsigned),
        _ => (10, text, unsigned / 2 + u64::from(is_negative)),
    };
    digits.chars().next()?.to_digit(radix)?;
    let size =
        u64::from_str_radix(&digits.replace('_', ""), radix).ok().filter(|&it| it <= largest)?;
    Some(if is_negative { size.wrapping_neg() } else { size } as i64)
}

fn parse_float(text: &str) -> Option<f64> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let text = text.trim_start_matches(|it: char| it.is_ascii_whitespace());
    let size = text.strip_prefix(['-', '+']).unwrap_or(text);
    let is_well_formed =
        match size.strip_prefix("0x").map(|it| it.split_once('p').unwrap_or((it, "0"))) {
            Some((digits, exponent)) => {
                let digits = digits.replacen('.', "", 1);
                let exponent = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
                !digits.is_empty()
                    && digits.bytes().all(|it| it.is_ascii_hexdigit())
                    && exponent.bytes().all(|it| it.is_ascii_digit())
            }
            None => !size.starts_with(['-', '+']),
        };
    let size = literal::float(size).filter(|_| is_well_formed)?;
    Some(if text.starts_with('-') { -size } else { size })
}

/// The generator L64X128 of Steele and Vigna's "LXM" (2021), which OCaml's `Random` uses.
fn next_random(state: &mut [[u8; 8]; 4]) -> u64 {
    let [addend, linear, x, y] = state.map(u64::from_le_bytes);
    let mix = |bits: u64| (bits ^ bits >> 32).wrapping_mul(0xdaba_0b6e_b093_22e3);
    let (mixed, y) = (mix(mix(linear.wrapping_add(x))), x ^ y);
    let linear = linear.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(addend);
    *state =
        [addend, linear, x.rotate_left(24) ^ y ^ y << 16, y.rotate_left(37)].map(u64::to_le_bytes);
    mixed ^ mixed >> 32
}
