//! Programs that are built to have a type. Every other one then has a slip or two in it.

use fastrand::Rng;

const DECLARATIONS: &str =
    "type shape = Dot | Circle of float | Box of { w : int; mutable h : int }
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
type 'a cell = { mutable item : 'a; label : string }
type poly = { apply : 'a. 'a -> 'a }
exception Stop of int
module type BAG = sig type 'a t val empty : 'a t val add : 'a -> 'a t -> 'a t end
module Bag : BAG = struct type 'a t = 'a list let empty = [] let add x l = x :: l end
module Table = Map.Make (String)
type 'a note = ..
type 'a note += Text of string | Item of 'a
let pick ~first ?(flip = false) ~second () = if flip then second else first
let count ?limit ?(step = 1) l = match limit with Some n -> n | None -> step * List.length l
let shift ~by n ~times = n + by * times
let ( let* ) = Option.bind
let ( let+ ) l f = List.map f l
let ( and+ ) = List.combine
let ( .%() ) table key = Table.find key table
let ( .%[]<- ) cell () item = cell.item <- item
type 'a few = [ `Nothing | `Just of 'a ]
type 'a many = [ 'a few | `More of 'a * 'a many ]
type _ term = Int : int -> int term | Any : 'a -> 'a term | Both : 'a term * 'b term -> ('a * 'b) term
let rec eval : type a. a term -> a = function Int n -> n | Any x -> x | Both (a, b) -> (eval a, eval b)
type shown = Shown : 'a * ('a -> string) -> shown
type (_, _) same = Same : ('a, 'a) same
module type ONE = sig type t val it : t end
let one (type a) (it : a) = (module struct type t = a let it = it end : ONE with type t = a)
type 'a first = 'b constraint 'a = 'b * 'c
type id = private int
";

/// A result type, and a way to make it. `<T>` is an expression of type `T`, and `<T|x:U>` is one
/// that sees a new variable `x` of type `U`. `A` is the type wanted or its first part, `B` its
/// second, and `C` any type. A type is written in prefix form, a letter for each constructor.
const RULES: &str = r#"i 1
i (<i> + <i>)
i (- <i>)
i (List.length <lC>)
i (match <h> with Box b -> b.w | Dot | Circle _ -> <i>)
i (Char.code <s>.[<i>])
i (count <lC>)
i (count <lC> ~step:<i> ?limit:<oi>)
i (shift <i> <i> <i>)
i (shift ~times:<i> <i> ~by:<i>)
i (<i> |> shift ~times:<i> ~by:<i>)
i (eval (Int <i>))
i (List.length (([] : id list) :> int list))
i (Scanf.sscanf <s> "%d %_s %[a-z]" (fun x y -> <i|x:i|y:s>))
f 2.5
f (<f> *. float <i>)
b true
b (<C> = <C>)
b (not <b> || <b>)
s "text"
s (<s> ^ <s>)
s (Printf.sprintf "%d %s %.1f" <i> <s> <f>)
s (Format.asprintf "@[%a@ %*d@]" Format.pp_print_bool <b> <i> <i>)
s (match Shown (<i>, string_of_int) with Shown (x, y) -> y x)
s (<cC>).label
u ()
u (<rC> := <C>)
u (for x = <i> to <i> do <u|x:i> done)
u (while not <b> do <u> done)
u ((<aC>).(<i>) <- <C>)
u ((<cC>).item <- <C>)
u ((<cC>).%[()] <- <C>)
u (assert <b>)
u (if <b> then <u>)
h Dot
h (Circle <f>)
h (Box { w = <i>; h = <i> })
l []
l [<A>; <A>]
l (<A> :: <lA>)
l (List.map <>CA> <lC>)
l (<lA> |> List.rev)
l (ListLabels.map <lC> ~f:<>CA>)
l (let+ x = <lC> and+ y = <li> in <A|x:C|y:i>)
o None
o (Some <A>)
o (Table.find_opt <s> <mA>)
o (let* x = <oC> in <oA|x:C>)
r (ref <A>)
a [||]
a [|<A>|]
a (Array.make <i> <A>)
z (lazy <A>)
t Leaf
t (Node (<tA>, <A>, <tA>))
c { item = <A>; label = "" }
c { <cC> with item = <A> }
g Bag.empty
g Bag.(add <A> <gA>)
m Table.empty
m (Table.add <s> <A> <mA>)
v (`Nothing : _ many)
v (`Just <A> : _ many)
v (`More (<A>, <vA>) : _ many)
v ((`Just <A> : _ few) :> _ many)
v (match <vA> with #few as x -> x | `More (_, y) -> y)
e (Any <A>)
e (match Both (<eA>, Int <i>) with Both (x, _) -> Any <A> | Any (x, _) -> Any x)
p (one <A>)
* (<A>, <B>)
> (fun x -> <B|x:A>)
> (function x when <b|x:A> -> <B|x:A> | _ -> <B>)
> ((fun _ x -> <B|x:A>) <C>)
? (if <b> then <A> else <A>)
? (let x = <C> in <A|x:C>)
? (let (x, _) = <*Ci> in <A|x:C>)
? (let rec x y = <A|x:>CA|y:C> in x <C>)
? (let x y = y in ignore (x <C>); x <A>)
? (<>CA> <C>)
? (<u>; <A>)
? (match <lC> with [] -> <A> | x :: y -> <A|x:C|y:lC>)
? (match <oC> with Some x as y -> <A|x:C|y:oC> | None -> <A>)
? (match <tC> with Node (Leaf, x, _) | Node (_, x, Leaf) -> <A|x:C> | _ -> <A>)
? (match <cC> with { item = x; _ } -> <A|x:C> | exception Not_found -> <A>)
? (match <zC>, <aC> with lazy x, [| y |] -> <A|x:C|y:C> | _ -> <A>)
? (try <A> with Stop x -> <A|x:i>)
? (raise (Stop <i>))
? !(<rA>)
? (fst <*AC>)
? (<cA>).item
? ({ apply = fun y -> y }.apply <A>)
? (<A> : _)
? (pick ~second:<A> ~first:<A> ())
? ((pick ~flip:<b> ~first:<A>) () ~second:<A>)
? (ignore (List.map count <llC>); <A>)
? ((fun ?(x = <A>) ~y () -> <A|x:A|y:C>) ~y:<C> ())
? (let x z = z ~a:<C> ~b:<i> in x (fun ~a:_ ~b:y -> <A|y:i>))
? (<mA>).%(<s>)
? ((fun (type a) (_ : a) (y : a list) -> <A>) <C> <lC>)
? (match Item <C> with Item x -> <A|x:C> | Text y -> <A|y:s> | _ -> <A>)
? (let module L = struct let x = <A> end in L.x)
? (let exception Local in let open Bag in <A>)
? (match <vC> with `Nothing -> <A> | `Just x -> <A|x:C> | `More (x, y) -> <A|x:C|y:vC>)
? ((function `Left x -> <A|x:C> | `Right -> <A>) (`Left <C>))
? (match (if <b> then `Up <A> else `Down) with `Up x -> x | _ -> <A>)
? (eval <eA>)
? ((fun (type a) (Same : (a, int) same) (x : a) -> ignore (x + <i>); <A>) Same <i>)
? ((fun (type a) (module X : ONE with type t = a) -> X.it) <pA>)
? (let module X = (val (module struct type t = int let it = <i> end : ONE)) in ignore X.it; <A>)
? (<A> : (_ * int) first)"#;

/// The rules that need OCaml 5.
const EFFECT_RULES: &str = "
? (let module X = struct type _ Effect.t += Ask : int -> string Effect.t end in try <A> with effect X.Ask x, y -> Effect.Deep.continue y (<s|x:i> : string))
? (match <C> with x -> <A|x:C> | effect _, y -> Effect.Deep.discontinue y (Stop <i>))";

/// Here `X` is a new module's name, and `x` is defined for the rest of the program.
const ITEMS: &str = "let x = <A>
let x = <A>
let x : 'a = <A>
let x = (fun y -> y) <A>
let y z = <C|z:A> let x = <A>
let rec y z = <A|y:>CA|z:C> and z () = y <C> let x = z ()
let y ?(z = <C>) ~x () = (x, z) let x = fst (y ~x:<A> ())
let y : type a. a -> a list = fun z -> [z] let x = List.hd (y <A>)
type 'a note += X of 'a * int let y = X (<C>, <i>) let x = <A>
module X = struct let x = <A> end open X
module X = struct type t = K let y = K, <C> let x = <A> end include struct let x = X.x end
module X : sig type t val y : t end = struct type t = int let y = <i> end let y = X.y let x = <A>
module X (P : BAG) = struct let y z = P.add z P.empty end module XX = X (Bag) let y = XX.y <C> let x = <A>
module X : BAG with type 'a t = 'a Bag.t = Bag let y = X.add <C> <gC> let x = <A>
module X = struct module I = Bag let y = I.add <C> I.empty end let x = <A>
module rec X : sig type t = K of XX.t val y : int -> t end = struct type t = K of XX.t let y z = K (XX.y <i|z:i>) end and XX : sig type t val y : int -> t end = struct type t = X.t list let y z = if <b|z:i> then [] else [X.y z] end let y = X.y <i> let x = <A>
let y = function `P z -> <C|z:A> | `Q -> <C> let z x = (y x, y `Q, [x; `Q]) let x = <A>
let rec y = function `Nil -> <C> | `Cons (z, x) -> ignore <C|z:A>; y x let z = y (`Cons (<A>, `Nil)) let x = <A>
let y = function (`P | `Q), true -> `R <C> | _, false -> `S | (`T as z), _ -> z let x = <A>
let y = ref (`P <C>) let () = y := `Q let z = (match !y with `P _ | `Q -> <i>) let x = <A>";

struct Generator {
    rng: Rng,
    /// Names and types.
    scope: Vec<(String, String)>,
    /// One expression in this many is made for the wrong type.
    slip_rate: usize,
    names: usize,
    rules: String,
}

pub(crate) fn program(seed: u64) -> String {
    program_with(seed, RULES.to_owned())
}

pub(crate) fn program_with_effects(seed: u64) -> String {
    program_with(seed, RULES.to_owned() + EFFECT_RULES)
}

fn program_with(seed: u64, rules: String) -> String {
    let slip_rate = if seed.is_multiple_of(2) { usize::MAX } else { 25 };
    let mut generator =
        Generator { rng: Rng::with_seed(seed), scope: Vec::new(), slip_rate, names: 0, rules };
    let items: Vec<String> = (0..5).map(|_| generator.item()).collect();
    DECLARATIONS.to_owned() + &items.join("\n")
}

/// How many types follow the letter of a type constructor.
fn arity(letter: char) -> usize {
    usize::from("lorazctgmvep*>".contains(letter)) + usize::from("*>".contains(letter))
}

/// The first whole type of `text`, and the rest.
fn split_type(text: &str) -> (&str, &str) {
    let mut due = 1;
    let length = text.chars().take_while(|&letter| {
        let is_inside = due > 0;
        due += arity(letter);
        due = due.saturating_sub(1);
        is_inside
    });
    text.split_at(length.count())
}

impl Generator {
    fn ty(&mut self, depth: usize) -> String {
        let letters = if depth == 0 { "iifbsuh" } else { "ibsllorazctgmvvep**>>>>" };
        let letter = self.rng.choice(letters.chars().collect::<Vec<_>>()).expect("a letter");
        (0..arity(letter)).fold(letter.to_string(), |ty, _| ty + &self.ty(depth - 1))
    }

    fn item(&mut self) -> String {
        let (ty, template) =
            (self.ty(2), self.rng.choice(ITEMS.lines().collect::<Vec<_>>()).expect("an item"));
        let name = format!("x{}", self.names + 1);
        let text = self.expand(template, [&ty, ""], 3);
        self.scope.push((name, ty));
        text
    }

    fn expr(&mut self, ty: &str, depth: usize) -> String {
        if self.rng.usize(..self.slip_rate) == 0 {
            let (other, any) = (self.ty(1), self.rng.choice(&self.scope).map(|it| it.0.clone()));
            return any.filter(|_| self.rng.bool()).unwrap_or_else(|| self.expr(&other, 0));
        }
        let fitting: Vec<_> = self.scope.iter().filter(|it| it.1 == ty).collect();
        if let Some((name, _)) = self.rng.choice(fitting)
            && (depth == 0 || self.rng.bool())
        {
            return name.clone();
        }
        let is_general = depth > 0 && self.rng.bool();
        let head = if is_general { "?" } else { &ty[..1] };
        let rules: Vec<&str> = self.rules.lines().filter_map(|it| it.strip_prefix(head)).collect();
        // The first rule for each type needs only its parts, so it ends the recursion.
        let rule =
            rules[if depth == 0 { 0 } else { self.rng.usize(..rules.len()) }].trim().to_owned();
        let parts = if is_general { (ty, "") } else { split_type(&ty[1..]) };
        self.expand(&rule, parts.into(), depth.saturating_sub(1))
    }

    fn expand(&mut self, template: &str, [a, b]: [&str; 2], depth: usize) -> String {
        self.names += 1;
        let (number, c) = (self.names, self.ty(1));
        let fill = |ty: &str| ty.replace('A', a).replace('B', b).replace('C', &c);
        let (mut text, mut rest) = (String::new(), template);
        while let Some(start) =
            rest.match_indices('<').map(|it| it.0).find(|&at| !rest[at..].starts_with("<-"))
        {
            text += &numbered(&rest[..start], number);
            // A `>` that starts a type is an arrow.
            let end = (start + 2..rest.len())
                .find(|&at| rest[at..].starts_with('>') && !rest[..at].ends_with(':'))
                .expect("a `>`");
            let mut pieces = rest[start + 1..end].split('|');
            let (ty, outer) = (fill(pieces.next().expect("a type")), self.scope.len());
            self.scope.extend(pieces.map(|it| (format!("{}{number}", &it[..1]), fill(&it[2..]))));
            text += &self.expr(&ty, depth);
            self.scope.truncate(outer);
            rest = &rest[end + 1..];
        }
        text + &numbered(rest, number)
    }
}

/// Makes the names of a template unique.
fn numbered(text: &str, number: usize) -> String {
    let words = text.split_inclusive(|c: char| !c.is_alphanumeric()).map(|piece| {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        match word {
            "x" | "y" | "z" | "X" | "XX" => format!("{word}{number}{}", &piece[word.len()..]),
            _ => piece.to_owned(),
        }
    });
    words.collect()
}
