//! The typing rules as they are drawn, with their premises above a line.

/// The two ways in which a derivation is shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Formalism {
    /// A rule may take new variables, and states constraints among its premises.
    Constraints,
    /// A rule has the very types that it needs.
    Plain,
}

/// In ASCII, as types are, but for `Γ`, `⊢` and the Greek letters.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Figure {
    pub premises: Vec<&'static str>,
    pub conclusion: &'static str,
}

/// Each rule's name, its plain form, and its form with constraints if that is another. Two blanks
/// separate premises, and ` / ` is the line.
const FIGURES: &[(&str, &str, Option<&str>)] = &[
    ("int", " / Γ ⊢ n : int", None),
    ("float", " / Γ ⊢ r : float", None),
    ("char", " / Γ ⊢ c : char", None),
    ("string", " / Γ ⊢ s : string", None),
    ("bool", " / Γ ⊢ b : bool", None),
    ("unit", " / Γ ⊢ () : unit", None),
    ("nil", " / Γ ⊢ [] : τ list", Some("t new / Γ ⊢ [] : t list")),
    (
        "var",
        "x : forall α. τ ∈ Γ / Γ ⊢ x : τ[α ↦ σ]",
        Some("x : forall α. τ ∈ Γ  t new / Γ ⊢ x : τ[α ↦ t]"),
    ),
    (
        "fun",
        "Γ, x : τ1 ⊢ e : τ2 / Γ ⊢ λx. e : τ1 -> τ2",
        Some("t new  Γ, x : t ⊢ e : τ / Γ ⊢ λx. e : t -> τ"),
    ),
    (
        "app",
        "Γ ⊢ e1 : τ1 -> τ2  Γ ⊢ e2 : τ1 / Γ ⊢ e1 e2 : τ2",
        Some("Γ ⊢ e1 : τ1  Γ ⊢ e2 : τ2  t new  τ1 = τ2 -> t / Γ ⊢ e1 e2 : t"),
    ),
    (
        "add",
        "Γ ⊢ e1 : int  Γ ⊢ e2 : int / Γ ⊢ e1 + e2 : int",
        Some("Γ ⊢ e1 : τ1  Γ ⊢ e2 : τ2  τ1 = int  τ2 = int / Γ ⊢ e1 + e2 : int"),
    ),
    (
        "eq",
        "Γ ⊢ e1 : τ  Γ ⊢ e2 : τ / Γ ⊢ e1=e2 : bool",
        Some("Γ ⊢ e1 : τ1  Γ ⊢ e2 : τ2  τ1 = τ2 / Γ ⊢ e1=e2 : bool"),
    ),
    (
        "op",
        "Γ ⊢ op : σ1 -> σ2 -> σ  Γ ⊢ e1 : σ1  Γ ⊢ e2 : σ2 / Γ ⊢ e1 op e2 : σ",
        Some(
            "Γ ⊢ op : σ1 -> σ2 -> σ  Γ ⊢ e1 : τ1  Γ ⊢ e2 : τ2  τ1 = σ1  τ2 = σ2 / Γ ⊢ e1 op e2 : σ",
        ),
    ),
    (
        "if",
        "Γ ⊢ e1 : bool  Γ ⊢ e2 : τ  Γ ⊢ e3 : τ / Γ ⊢ if e1 then e2 else e3 : τ",
        Some(
            "Γ ⊢ e1 : τ1  Γ ⊢ e2 : τ2  Γ ⊢ e3 : τ3  τ1 = bool  τ2 = τ3 / Γ ⊢ if e1 then e2 else e3 : τ2",
        ),
    ),
    ("let", "Γ ⊢ e1 : τ1  Γ, x : gen(Γ, τ1) ⊢ e2 : τ2 / Γ ⊢ let x=e1 in e2 : τ2", None),
    (
        "let rec",
        "Γ, x : τ1 ⊢ e1 : τ1  Γ, x : gen(Γ, τ1) ⊢ e2 : τ2 / Γ ⊢ let rec x=e1 in e2 : τ2",
        Some(
            "t new  Γ, x : t ⊢ e1 : τ1  t = τ1  Γ, x : gen(Γ, t) ⊢ e2 : τ2 / Γ ⊢ let rec x=e1 in e2 : τ2",
        ),
    ),
    ("tuple", "Γ ⊢ e1 : τ1  Γ ⊢ e2 : τ2 / Γ ⊢ (e1, e2) : τ1 * τ2", None),
    (
        "cons",
        "Γ ⊢ e1 : τ  Γ ⊢ e2 : τ list / Γ ⊢ e1 :: e2 : τ list",
        Some("Γ ⊢ e1 : τ1  Γ ⊢ e2 : τ2  t new  τ1 = t  τ2 = t list / Γ ⊢ e1 :: e2 : t list"),
    ),
    (
        "list",
        "Γ ⊢ e1 : τ  Γ ⊢ e2 : τ / Γ ⊢ [e1; e2] : τ list",
        Some("Γ ⊢ e1 : τ1  Γ ⊢ e2 : τ2  τ2 = τ1 / Γ ⊢ [e1; e2] : τ1 list"),
    ),
    (
        "constructor",
        "K : σ1 -> σ  Γ ⊢ e : σ1 / Γ ⊢ K e : σ",
        Some("K : σ1 -> σ  Γ ⊢ e : τ  τ = σ1 / Γ ⊢ K e : σ"),
    ),
    (
        "match",
        "Γ ⊢ e : τ  Γ ⊢ p1 : τ  Γ, names(p1) ⊢ e1 : σ  … / Γ ⊢ match e with p1 -> e1 | … : σ",
        Some(
            "Γ ⊢ e : τ  Γ ⊢ p1 : τ  Γ, names(p1) ⊢ e1 : σ1  σ1 = σ  … / Γ ⊢ match e with p1 -> e1 | … : σ",
        ),
    ),
    (
        "function",
        "Γ ⊢ p1 : τ  Γ, names(p1) ⊢ e1 : σ  … / Γ ⊢ function p1 -> e1 | … : τ -> σ",
        Some(
            "t new  Γ ⊢ p1 : t  Γ, names(p1) ⊢ e1 : σ1  σ1 = σ  … / Γ ⊢ function p1 -> e1 | … : t -> σ",
        ),
    ),
    ("seq", "Γ ⊢ e1 : τ1  Γ ⊢ e2 : τ2 / Γ ⊢ e1; e2 : τ2", None),
    ("annot", "Γ ⊢ e : τ / Γ ⊢ (e : τ) : τ", Some("Γ ⊢ e : σ  σ = τ / Γ ⊢ (e : τ) : τ")),
];

/// `None` for a rule that is only said in words.
pub fn typing_figure(name: &str, formalism: Formalism) -> Option<Figure> {
    let &(_, plain, with_constraints) = FIGURES.iter().find(|it| it.0 == name)?;
    let text =
        if formalism == Formalism::Plain { plain } else { with_constraints.unwrap_or(plain) };
    let (premises, conclusion) = text.split_once(" / ")?;
    Some(Figure {
        premises: premises.split("  ").filter(|it| !it.is_empty()).collect(),
        conclusion,
    })
}
