//! Taking an element with the brackets of another language, or of another kind of collection.

use super::rewrite::{Habit, Sign, find_all, habit};
use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    find_all(HABITS, clues, found);
}

const ARRAY: &str = "an element of an array is written `a.(i)`";
const STRING: &str = "a character of a string is written `s.[i]`";
const LIST: &str = "a list has no indexing; `List.nth` finds an element by its position";

#[rustfmt::skip]
const HABITS: &[Habit] = &[
    habit("{a} <joined> [ {e} ] [ {f} ]", "{a}.({e}).({f})", ARRAY).needs(Sign::AnyError),
    habit("<line> {a} <joined> [ {e} ] =", "{a}.({e}) <-", "an element of an array is set with `a.(i) <- …`").odds(LIKELY + 2.0).needs(Sign::AnyError),
    habit("{a} <joined> [ {e} ]", "{a}.({e})", ARRAY).odds(LIKELY).needs(Sign::AnyError),
    habit("{a} <joined> [ {e} ]", "{a}.[{e}]", STRING).odds(PLAUSIBLE + 0.5).needs(Sign::AnyError),
    habit("{a} <joined> [ {e} ]", "List.nth {a} {(e)}", LIST).odds(PLAUSIBLE + 0.5).call().needs(Sign::AnyError),
    habit("{x} . [ {e} ]", "{x}.({e})", ARRAY).needs(Sign::AnyError),
    habit("{x} . ( {e} )", "{x}.[{e}]", STRING).odds(LIKELY - 1.0).needs(Sign::AnyError),
    habit("{x} . ( {e} )", "List.nth {x} {(e)}", LIST).odds(PLAUSIBLE + 0.5).call().needs(Sign::AnyError),
    habit("{x} . [ {e} ]", "List.nth {x} {(e)}", LIST).odds(PLAUSIBLE + 0.5).call().needs(Sign::AnyError),
    habit("{a} !! {b}", "List.nth {a} {b}", LIST).needs(Sign::AnyError),
    habit("# 1 {a}", "fst {a}", "the first part of a pair is taken with `fst`").needs(Sign::AnyError),
    habit("# 2 {a}", "snd {a}", "the second part of a pair is taken with `snd`").needs(Sign::AnyError),
    habit("# <joined> {x} {a}", "{a}.{x}", "a field of a record is written `r.name`").odds(PLAUSIBLE).needs(Sign::AnyError),
];

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn each_kind_of_collection() {
        mends("let f (a : int array) = a«[0]→.(0)» + 1", "`a.(i)`");
        mends("let f (s : string) = s«[0]→.[0]» = 'a'", "`s.[i]`");
        mends("let f (l : int list) i = «l[i + 1]→List.nth l (i + 1)»", "`List.nth`");
        mends("let f (a : int array) =\n  a«[0] =→.(0) <-» 1;\n  a", "is set with");
    }
}
