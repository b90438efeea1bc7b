//! Random programs that print a trace of what they compute, and in what order.

use fastrand::Rng;

pub(crate) const DECLARATIONS: &str = "type pair = { mutable left : int; right : int }
type answer = Yes of int | No | Both of int * int
let a = 1 and b = 2 and right = 3
let cell = ref 0 and row = [| 4; 5 |] and pair = { left = 6; right = 7 }
let say n = Printf.printf \"%d \" n; incr cell; n
let minus ~a ~b = a - b
";

/// Expressions of type `int`. Each `@` is another, and each `#` is a new number. Few names are used,
/// so that they often hide each other.
const TEMPLATES: &str = "say #
a
b
!cell
#
pair.left
row.(0)
say @
@ + @
@ - @ * @
@ / @
- @
max @ @
minus ~b:@ ~a
let a = @ in @
let b = @ in (* # *) a + b + @
let a = @ in a - @
let b = say # in @ + b
let (* # *) a = @ (* # *) in @
let right = @ in { left = @; right }.right
let rec a b = @ in a 1
let f () = @ in f () + f ()
let a = fun b -> @ in a @
let a = lazy @ in say # + Lazy.force a
let b = ref @ in incr b; !b
let a = [| @ |] in a.(0) <- 1; a.(0)
let a = @ and b = @ in a - b
let ( + ) a b = say (a * b) in @ + @
let open Int in abs @
if @ > @ then @ else @
if @ > 2 && @ > 3 || @ > 4 then 1 else 0
match @ with 0 -> @ | a -> @
match @, @ with 0, _ -> @ | _ -> @ | exception Exit -> 0
match Both (@, @) with Yes a -> a | _ -> @ | No -> (* # *) 0
try @ with _ -> @
if @ > 9 then raise Exit else @
cell := @; @
pair.left <- @; @
row.(0) <- @; @
for a = 1 to 2 do ignore @ done; @
while !cell < 3 do incr cell; ignore @ done; @
assert (@ <> 3); @
List.fold_left ( - ) @ [ @; @ ]
List.hd (@ :: [ @ ])
fst (@, @)
@ |> fun a -> @
{ pair with left = @ }.left
let l = [ #; # ] in let m = l in if l == m then @ else @
let s = \"s\" in let f () = s in if f () == s then @ else @
let o = Some a in let f () = o in if f () == f () then @ else @
let x = float # *. 2. in truncate (x *. x) + @";

/// Items that print. Each `%` is some definitions, of names that a signature may ask for.
const ITEMS: &str = "%
module M : SIZED = struct let size = @ % end let b = M.size
module M : sig val a : int val size : int end = struct let a = @ let size = @ % end let b = M.a - M.size
module M = struct let size = @ % end module N = Twice (M) let a = N.size - N.half
module N = Twice (struct let size = @ % end) open N let a = size - half
module F (X : SIZED) : SIZED = struct include X % let b = X.size end module M = F (Lib) let a = M.size
module F (X : SIZED) (Y : SIZED) = struct let size = X.size - Y.size % end module N = F (Lib) (Twice (Lib)) let b = N.size
let m = (module struct let size = @ % end : SIZED) let a = let module M = (val m) in M.size
module S = Set.Make (struct type t = int let compare a b = a - b let later a b = b - a end) let b = S.choose (S.of_list [ #; #; 20 ])
module M = struct type t = Yes of int | Maybe type u = No | Never % end let a = match M.Yes @ with Yes a -> a | Maybe -> 0
module M = struct exception Stop exception Done let a = try raise Stop with Done -> 1 | Stop -> 2 end let b = M.a
type other = { size : int; left : int } let a = let size = @ in let { left; size = b } = { size; left = @ } in left - b
module N = struct let size = @ % end open Lib open N let b = size + half
include struct let size = @ % end let a = size
let by ?(size = #) ~half () = size - half let a = let size = @ and half = @ in by ~size ~half () + by ~half ()
let ( let* ) a f = f (say a) let b = let* a = @ in let* a in a + @";

const SIGNATURES: &str = "module type SIZED = sig val size : int end
module Twice (X : SIZED) = struct let half = X.size let size = say (2 * half) end
";

fn expression(rng: &mut Rng, depth: usize) -> String {
    let templates = TEMPLATES.lines().filter(|it| it.contains('@') == (depth > 0));
    let template = rng.choice(templates.collect::<Vec<_>>()).expect("a template");
    expand(rng, template, depth)
}

fn expand(rng: &mut Rng, template: &str, depth: usize) -> String {
    let expand = |letter| match letter {
        '%' => {
            let mut definition = |_| {
                let name = rng.choice(["a", "b", "size", "half", "spare"]).expect("a name");
                expand(rng, &guarded(&format!("let {name} = say @")), depth)
            };
            [(); 2].map(&mut definition).join(" ")
        }
        '#' => rng.u8(..20).to_string(),
        '@' => {
            let inner_depth = rng.usize(..depth);
            let inner = expression(rng, inner_depth);
            if inner.contains(' ') && rng.u8(..8) > 0 { format!("({inner})") } else { inner }
        }
        _ => letter.to_string(),
    };
    template.chars().map(expand).collect()
}

/// A function that is one large expression, and a call of it.
pub(crate) fn function(seed: u64) -> String {
    let body = expression(&mut Rng::with_seed(seed), 4);
    format!(
        "{DECLARATIONS}let main a =\n  {body}\nlet () = try print_int (main 8) with _ -> print_string \"raised\"\n"
    )
}

/// An exception in one expression must not keep the rest of the program from running.
fn guarded(template: &str) -> String {
    template.replace('@', "(try @ with _ -> 0)")
}

/// The texts of `lib.ml`, `lib.mli` and `main.ml`, in which modules are sealed, packed and applied.
pub(super) fn project(rng: &mut Rng) -> [String; 3] {
    let library = expand(rng, &guarded("let size = @ let half = @ %"), 2);
    let interface =
        "type pair = { mutable left : int; right : int }\nval size : int\nval half : int\n";
    let item = |_| {
        let template = rng.choice(ITEMS.lines().collect::<Vec<_>>()).expect("an item");
        format!(
            "module _ = struct {} let _ = say a, say b end\n",
            expand(rng, &guarded(template), 2)
        )
    };
    let items: String = (0..4).map(item).collect();
    let main = format!("{DECLARATIONS}{SIGNATURES}{items}let _ = say {}\n", expand(rng, "(@)", 5));
    [format!("{DECLARATIONS}{library}\n"), interface.into(), main]
}
