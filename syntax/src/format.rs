//! The conversions in a format of `Printf`, `Format` or `Scanf`.

use std::ops::Range;

use crate::literal::IntKind;

/// How deep `%(` and `%{` may nest.
const DEPTH: usize = 8;

/// `%[_][flags][width][.precision]letter`. Its ranges are those of the format's bytes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Conversion {
    pub range: Range<usize>,
    /// `%_d` reads its input, but hands nothing on.
    pub is_skipped: bool,
    /// Any of `-`, `0`, `+`, `#` and a space.
    pub flags: Range<usize>,
    pub width: Option<Size>,
    pub precision: Option<Size>,
    pub takes: Takes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Size {
    Fixed(usize),
    /// `*`
    FromArgument,
}

/// What a conversion takes from the arguments, after any width and precision.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Takes {
    /// `%%`, `%@`, `%!` or `%,`
    Nothing,
    Int(IntKind),
    Float,
    String,
    Char,
    Bool,
    /// `%a`: a printer, and a value for it.
    PrinterAndValue,
    /// `%t`
    Printer,
    /// `%r`: a reader, whose result is handed on.
    Reader,
    /// `%{ … %}`: a format with these conversions.
    Format(Vec<Conversion>),
    /// `%( … %)`
    FormatAndItsArguments(Vec<Conversion>),
}

/// The conversions of a format, in order. The error is the range of one that cannot be read.
pub fn conversions(format: &[u8]) -> Result<Vec<Conversion>, Range<usize>> {
    Reader { format, at: 0 }.conversions(None, 0)
}

struct Reader<'a> {
    format: &'a [u8],
    at: usize,
}

impl Reader<'_> {
    /// Reads up to the end or, after the `opener` `%(` or `%{`, up to its `%)` or `%}`.
    fn conversions(
        &mut self,
        opener: Option<(Range<usize>, u8)>,
        depth: usize,
    ) -> Result<Vec<Conversion>, Range<usize>> {
        let mut all = Vec::new();
        loop {
            let start = self.take_while(|it| it != b'%').end;
            if !self.eat(b"%") {
                return opener.map_or(Ok(all), |(range, _)| Err(range));
            }
            let (is_skipped, flags) =
                (self.eat(b"_"), self.take_while(|it| b"-0+ #".contains(&it)));
            let width = self.size();
            let precision = self.eat(b".").then(|| {
                self.take_while(|it| b"-+".contains(&it));
                self.size().unwrap_or(Size::Fixed(0))
            });
            let &letter = self.format.get(self.at).ok_or(start..self.at)?;
            self.at += 1;
            let head = start..self.at;
            let mut inner = |closer| self.conversions(Some((head.clone(), closer)), depth + 1);
            let takes = match letter {
                b'{' if depth < DEPTH => Takes::Format(inner(b'}')?),
                b'(' if depth < DEPTH => Takes::FormatAndItsArguments(inner(b')')?),
                b'a' if !is_skipped => Takes::PrinterAndValue,
                b't' if !is_skipped => Takes::Printer,
                _ if opener.as_ref().is_some_and(|it| it.1 == letter) => return Ok(all),
                _ => self.value(letter).ok_or(head)?,
            };
            all.push(Conversion {
                range: start..self.at,
                is_skipped,
                flags,
                width,
                precision,
                takes,
            });
        }
    }

    /// Reads what may follow the `letter` of a conversion that holds no others.
    fn value(&mut self, letter: u8) -> Option<Takes> {
        const BASES: &[u8] = b"diuxXo";
        Some(match letter {
            b'l' if self.eat(BASES) => Takes::Int(IntKind::Int32),
            b'L' if self.eat(BASES) => Takes::Int(IntKind::Int64),
            b'n' if self.eat(BASES) => Takes::Int(IntKind::Native),
            _ if BASES.contains(&letter) => Takes::Int(IntKind::Int),
            b'l' | b'L' | b'n' | b'N' => Takes::Int(IntKind::Int),
            b's' | b'S' => Takes::String,
            b'c' | b'C' => Takes::Char,
            b'b' | b'B' => Takes::Bool,
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => Takes::Float,
            b'r' => Takes::Reader,
            b'!' | b'%' | b'@' | b',' => Takes::Nothing,
            // In `%[a-z]`, a `]` that comes first is one of the characters.
            b'[' => {
                self.eat(b"^");
                self.eat(b"]");
                self.take_while(|it| it != b']');
                self.eat(b"]").then_some(Takes::String)?
            }
            _ => return None,
        })
    }

    fn size(&mut self) -> Option<Size> {
        if self.eat(b"*") {
            return Some(Size::FromArgument);
        }
        let digits = &self.format[self.take_while(|it| it.is_ascii_digit())];
        let add =
            |size: usize, digit: &u8| size.saturating_mul(10).saturating_add((digit - b'0').into());
        (!digits.is_empty()).then(|| Size::Fixed(digits.iter().fold(0, add)))
    }

    fn eat(&mut self, any_of: &[u8]) -> bool {
        let is_next = self.format.get(self.at).is_some_and(|it| any_of.contains(it));
        self.at += usize::from(is_next);
        is_next
    }

    fn take_while(&mut self, test: impl Fn(u8) -> bool) -> Range<usize> {
        let start = self.at;
        self.at += self.format[start..].iter().take_while(|&&it| test(it)).count();
        start..self.at
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_of_a_conversion_is_kept() {
        let expected = Conversion {
            range: 2..10,
            is_skipped: false,
            flags: 3..5,
            width: Some(Size::Fixed(8)),
            precision: Some(Size::FromArgument),
            takes: Takes::Int(IntKind::Int64),
        };
        assert_eq!(conversions(b"n %-08.*Lx!"), Ok(vec![expected]));
    }

    #[test]
    fn an_error_is_at_its_conversion() {
        let errors =
            [&b"a %5y"[..], b"%d%", b"%(%d", b"%[]", b"%_a"].map(|it| conversions(it).err());
        assert_eq!(errors, [2..5, 2..3, 0..2, 0..2, 0..3].map(Some));
    }
}
